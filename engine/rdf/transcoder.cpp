#include "engine/rdf/transcoder.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "engine/rdf/characters.hpp"
#include "grammar/input_error.hpp"

namespace weir {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t encodingSignatureSize = 4;
constexpr std::size_t longestXmlDeclaration = 1024;
constexpr std::string_view xmlDeclarationStart = "<?xml";

std::string_view encodingInXmlDeclaration(std::string_view start) {
  start = trimmed(start.substr(0, longestXmlDeclaration));
  if (!start.starts_with(xmlDeclarationStart)) return {};
  start = start.substr(0, start.find('>'));
  const std::size_t quote = start.find_first_of("\"'", start.find("encoding"));
  if (quote == std::string_view::npos) return {};
  const std::string_view name = start.substr(quote + 1, start.find(start[quote], quote + 1) - quote - 1);
  // A declaration that can be read byte by byte is not in UTF-16 or UTF-32, whatever it says.
  return asciiLowerCase(name).starts_with("utf-") ? std::string_view() : name;
}

std::string_view evidentEncoding(std::string_view start) {
  if (start.size() < encodingSignatureSize) return {};
  std::string zeros;
  for (const char c : start.substr(0, encodingSignatureSize)) zeros += c == '\0' ? '0' : 'x';
  if (zeros == "x0x0") return "UTF-16LE";
  if (zeros == "0x0x") return "UTF-16BE";
  if (zeros == "x000") return "UTF-32LE";
  if (zeros == "000x") return "UTF-32BE";
  return {};
}

InputError unknownCharset(std::string_view name) {
  return InputError("the charset \"" + printable(name) + "\" is unknown; send the text as UTF-8");
}

}  // namespace

bool showsEncoding(std::string_view start) {
  if (start.size() < encodingSignatureSize) return false;
  const std::string_view text = trimmed(start);
  const bool mayDeclare = xmlDeclarationStart.starts_with(text.substr(0, xmlDeclarationStart.size()));
  return !mayDeclare || text.ends_with('>') || start.size() >= longestXmlDeclaration;
}

Encoding detectEncoding(std::string_view start, std::string_view charset) {
  if (start.starts_with("\xEF\xBB\xBF")) return {"", 3};
  if (start.starts_with("\xFF\xFE\0\0"sv)) return {"UTF-32LE", 4};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return {"UTF-32BE", 4};
  if (start.starts_with("\xFF\xFE")) return {"UTF-16LE", 2};
  if (start.starts_with("\xFE\xFF")) return {"UTF-16BE", 2};
  if (const std::string_view evident = evidentEncoding(start); !evident.empty()) return {std::string(evident)};

  if (trimmed(charset).empty()) charset = encodingInXmlDeclaration(start);
  const std::string name = asciiLowerCase(trimmed(charset));
  if (name.empty() || name == "utf-8" || name == "utf8" || name == "us-ascii" || name == "ascii") return {};
  if (name == "utf-16") return {start.size() > 1 && start[1] == '\0' ? "UTF-16LE" : "UTF-16BE"};
  // iconv reads options such as //IGNORE from the name.
  const auto fitsName = [](char c) { return isAsciiNameCharacter(c) || c == '.' || c == ':'; };
  if (!std::ranges::all_of(name, fitsName)) throw unknownCharset(charset);
  return {std::string(trimmed(charset))};
}

void Transcoder::Closer::operator()(void* converter) const {
  iconv_close(converter);
}

Transcoder::Transcoder(ByteSource source, std::string start, const std::string& encodingName)
    : source_(std::move(source)), unread_(std::move(start)) {
  if (encodingName.empty()) return;
  iconv_t converter = iconv_open("UTF-8", encodingName.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) throw unknownCharset(encodingName);
  converter_.reset(converter);
}

std::size_t Transcoder::read(std::span<char> buffer) {
  if (!converter_) {
    if (unread_.empty()) return source_(buffer);
    const std::size_t size = unread_.copy(buffer.data(), buffer.size());
    unread_.erase(0, size);
    return size;
  }
  while (!ended_) {
    if (const std::size_t size = convert(buffer); size > 0) return size;
    if (!invalid_ && readMore()) continue;
    ended_ = true;
    // Some converters hold a letter back in case an accent follows.
    char* out = buffer.data();
    std::size_t room = buffer.size() - 1;
    iconv(converter_.get(), nullptr, nullptr, &out, &room);
    if (!unread_.empty()) *out++ = '\xFF';
    return static_cast<std::size_t>(out - buffer.data());
  }
  return 0;
}

std::size_t Transcoder::convert(std::span<char> buffer) {
  char* in = unread_.data();
  std::size_t left = unread_.size();
  char* out = buffer.data();
  std::size_t room = buffer.size();
  invalid_ = iconv(converter_.get(), &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno == EILSEQ;
  unread_.erase(0, unread_.size() - left);
  return buffer.size() - room;
}

bool Transcoder::readMore() {
  constexpr std::size_t readSize = 64 * 1024;
  const std::size_t had = unread_.size();
  unread_.resize(had + readSize);
  unread_.resize(had + source_(std::span(unread_).subspan(had)));
  return unread_.size() > had;
}

}  // namespace weir
