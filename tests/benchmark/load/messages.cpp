#include "tests/benchmark/load/messages.hpp"

#include <array>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace weir::benchmark {
namespace {

/// In the generator's data only graphs have a URN, and an element's time comes before its quads.
constexpr std::string_view graphTerm = " <urn:";

void appendFrame(std::string& out, std::string_view message) {
  constexpr unsigned finalText = 0x81;
  constexpr unsigned masked = 0x80;
  constexpr unsigned twoByteLength = 126;
  constexpr std::array<char, 4> mask{0x37, 0x5a, 0x21, 0x3d};
  if (message.size() > 0xffff) throw std::length_error("an element is too long for a short frame");

  out += static_cast<char>(finalText);
  if (message.size() < twoByteLength) {
    out += static_cast<char>(masked | message.size());
  } else {
    out += static_cast<char>(masked | twoByteLength);
    out += static_cast<char>(message.size() >> 8);
    out += static_cast<char>(message.size() & 0xff);
  }
  out.append(mask.data(), mask.size());
  for (std::size_t at = 0; at < message.size(); ++at) out += static_cast<char>(message[at] ^ mask[at % mask.size()]);
}

std::size_t lineEnd(std::string_view text, std::size_t from) {
  const std::size_t newline = text.find('\n', from);
  return newline == std::string_view::npos ? text.size() : newline + 1;
}

bool isQuad(std::string_view line) {
  const std::size_t lastIri = line.rfind(" <");
  return lastIri != std::string_view::npos && line.substr(lastIri).starts_with(graphTerm);
}

std::size_t elementEnd(std::string_view text, std::size_t start) {
  std::size_t end = lineEnd(text, start);
  while (end < text.size()) {
    const std::size_t next = lineEnd(text, end);
    if (!isQuad(text.substr(end, next - end))) break;
    end = next;
  }
  return end;
}

}  // namespace

std::string readFile(const std::string& path) {
  std::string text(std::filesystem::file_size(path), '\0');
  if (!std::ifstream(path, std::ios::binary).read(text.data(), static_cast<std::streamsize>(text.size()))) {
    throw std::runtime_error("cannot read " + path);
  }
  return text;
}

std::vector<std::string_view> cutIntoPieces(std::string_view text, std::size_t size) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t length = elementEnd(text, start) - start;
    if (!pieces.empty() && pieces.back().size() + length <= size) {
      pieces.back() = {pieces.back().data(), pieces.back().size() + length};
    } else {
      pieces.push_back(text.substr(start, length));
    }
    start += length;
  }
  return pieces;
}

std::vector<std::string_view> cutIntoElements(std::string_view text) {
  return cutIntoPieces(text, 0);
}

std::string_view lastObject(std::string_view element) {
  const std::size_t end = element.rfind(graphTerm) - 1;
  const std::size_t start = element.rfind('<', end) + 1;
  return element.substr(start, end - start);
}

std::vector<std::string> frame(std::span<const std::string_view> messages, std::size_t perWrite) {
  if (perWrite == 0) throw std::invalid_argument("a write needs at least one message");
  std::vector<std::string> writes;
  for (std::size_t number = 0; number < messages.size(); ++number) {
    if (number % perWrite == 0) writes.emplace_back();
    appendFrame(writes.back(), messages[number]);
  }
  return writes;
}

}  // namespace weir::benchmark
