#include "engine/rdf/text_input.hpp"

#include <algorithm>
#include <utility>

#include "grammar/input_error.hpp"

namespace weir {
namespace {

/// How much of a long line an excerpt shows on each side of the fault.
constexpr std::size_t excerptReach = 100;

std::size_t countCharacters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, isContinuationByte));
}

std::string invalidBytes(const std::string& encodingName, int byte) {
  if (!encodingName.empty()) {
    return "the bytes here are not valid " + encodingName +
           "; the text is damaged, cut short or in another encoding, so save it again as UTF-8";
  }
  constexpr std::string_view hex = "0123456789ABCDEF";
  return std::string("the byte 0x") + hex[static_cast<std::size_t>(byte / 16)] +
         hex[static_cast<std::size_t>(byte % 16)] +
         " is not valid UTF-8; save the text as UTF-8, or declare its encoding, as in charset=windows-1252";
}

}  // namespace

TextInput::TextInput(std::string bytes, std::string_view charset) {
  const Encoding encoding = detectEncoding(bytes, charset);
  encodingName_ = encoding.name;
  auto owner = std::make_shared<const std::string>(std::move(bytes));
  const std::string_view text = std::string_view(*owner).substr(encoding.markSize);
  if (encoding.name.empty()) {
    text_ = text;
    memory_ = std::move(owner);
    return;
  }
  const auto copyOut = [owner, rest = text](std::span<char> buffer) mutable {
    const std::size_t size = rest.copy(buffer.data(), buffer.size());
    rest.remove_prefix(size);
    return size;
  };
  source_.emplace(copyOut, "", encoding.name);
  // A window of the usual size would be held by each small message.
  const std::size_t size = std::min(windowSize, 3 * text.size() + 2 * Transcoder::leastRoom);
  auto window = std::make_shared_for_overwrite<char[]>(size);
  room_ = {window.get(), size};
  text_ = {room_.begin(), room_.begin()};
  memory_ = std::move(window);
}

TextInput::TextInput(const ByteSource& source, std::string_view charset, std::function<void()> beforeReading)
    : beforeReading_(std::move(beforeReading)) {
  std::string start(encodingSignatureSize, '\0');
  std::size_t size = 0;
  bool ended = false;
  while (size < start.size() && !ended) {
    const std::size_t added = source(std::span(start).subspan(size));
    size += added;
    ended = added == 0;
  }
  start.resize(size);
  const Encoding encoding = detectEncoding(start, charset);
  encodingName_ = encoding.name;
  const auto rest = [&source, ended](std::span<char> buffer) { return ended ? 0 : source(buffer); };
  source_.emplace(rest, start.substr(encoding.markSize), encoding.name);
}

Utf8Character TextInput::peekCharacter(std::size_t ahead) {
  const int lead = peek(ahead);
  if (lead < 0x80) return {lead, lead == endOfText ? 0U : 1U};
  peek(ahead + (lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1));
  const Utf8Character character = firstCharacter(available().substr(ahead));
  if (character.size == 0) fail(invalidBytes(encodingName_, lead), {cursor_ + ahead, line_});
  return character;
}

bool TextInput::readMore() {
  if (!source_) return false;
  inCallback_ = true;
  if (beforeReading_) beforeReading_();
  if (room_.size() < Transcoder::leastRoom) moveWindow();
  const std::size_t size = source_->read(room_);
  inCallback_ = false;
  text_ = {text_.data(), text_.size() + size};
  room_ = room_.subspan(size);
  if (size == 0) source_.reset();
  return size > 0;
}

void TextInput::advanceLineBreak() {
  const bool counted = text_[cursor_] == '\n' && cursor_ > 0 && text_[cursor_ - 1] == '\r';
  advanceLines(1, counted ? 0 : 1);
}

void TextInput::rewind() {
  mark_ = *pin_;
  cursor_ = mark_.offset;
  line_ = mark_.line;
  unpin();
}

bool TextInput::reach(std::size_t ahead) {
  while (cursor_ + ahead >= text_.size()) {
    if (!readMore()) return false;
  }
  return true;
}

void TextInput::moveWindow() {
  const std::size_t needed = pin_ ? std::min(pin_->offset, mark_.offset) : mark_.offset;
  const std::size_t dropped = needed - std::min(needed, 2 * excerptReach);
  const std::string_view kept = text_.substr(dropped);
  firstColumn_ = columnAt(dropped);

  // Doubling keeps the cost of a huge token linear.
  const std::size_t size = std::max(windowSize, 2 * kept.size());
  auto window = std::make_shared_for_overwrite<char[]>(size);
  std::ranges::copy(kept, window.get());
  text_ = {window.get(), kept.size()};
  room_ = std::span(window.get(), size).subspan(kept.size());
  memory_ = std::move(window);
  dropped_ += dropped;
  cursor_ -= dropped;
  mark_.offset -= dropped;
  if (pin_) pin_->offset -= dropped;
}

std::size_t TextInput::lineStart(std::size_t offset) const {
  while (offset > 0 && !isLineBreak(text_[offset - 1])) --offset;
  return offset;
}

std::uint64_t TextInput::columnAt(std::size_t offset) const {
  const std::size_t start = lineStart(offset);
  return (start == 0 ? firstColumn_ : 1) + countCharacters(text_.substr(start, offset - start));
}

void TextInput::fail(const std::string& cause, Place place) const {
  const std::size_t start = lineStart(place.offset);
  std::size_t from = std::max(start, place.offset - std::min(place.offset, excerptReach));
  while (from < place.offset && isContinuationByte(text_[from])) ++from;
  const std::string before = (from > start ? "..." : "") + printable(text_.substr(from, place.offset - from));
  const std::string_view rest = text_.substr(place.offset);
  const std::string after = printable(rest.substr(0, rest.find_first_of("\r\n")), excerptReach);
  throw InputError(cause, {place.line, columnAt(place.offset)},
                   before + after + '\n' + std::string(countCharacters(before), ' ') + '^');
}

}  // namespace weir
