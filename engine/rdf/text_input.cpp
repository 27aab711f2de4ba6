#include "engine/rdf/text_input.hpp"

#include <algorithm>
#include <utility>

#include "engine/rdf/ascii_run.hpp"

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
         " is not valid UTF-8; save the text as UTF-8, or declare its encoding: charset=windows-1252 in a "
         "Content-Type, or encoding=\"windows-1252\" in an XML declaration";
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
  std::string start;
  bool ended = false;
  while (!showsEncoding(start) && !ended) {
    char next = 0;
    ended = source({&next, 1}) == 0;
    if (!ended) start += next;
  }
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

void TextInput::advanceLines(std::size_t bytes, std::uint64_t lines) {
  cursor_ += bytes;
  line_ += lines;
  const std::string_view passed = text_.substr(0, cursor_);
  if (bytes == 0) return;
  lastLineEnding_ = passed.back() == '\r'      ? LineEnding::Cr
                    : passed.ends_with("\r\n") ? LineEnding::CrLf
                                               : LineEnding::Lf;
}

void TextInput::skipSpace() {
  for (mark(); isSpace(peek()); mark()) isLineBreak(peek()) ? advanceLineBreak() : advance();
}

std::string_view TextInput::takeCharacters() {
  mark();
  advance(isLineBreak(peek()) ? 0 : peekCharacter().size);
  const std::size_t end = std::min(text_.size(), cursor_ + windowSize);
  while (cursor_ < end) {
    advance(asciiRunLength<>(text_.substr(cursor_, end - cursor_)));
    if (cursor_ == end) break;
    const auto byte = static_cast<unsigned char>(text_[cursor_]);
    const std::size_t size = byte < 0x80 ? 1 : firstCharacter(available()).size;
    if (size == 0) break;
    isLineBreak(byte) ? advanceLineBreak() : advance(size);
  }
  return marked();
}

std::string_view TextInput::takeRest() {
  pin();
  while (!takeCharacters().empty()) continue;
  const std::string_view rest = text_.substr(pin_->offset);
  unpin();
  return rest;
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

std::string TextInput::excerptAt(std::uint64_t offset) const {
  if (offset < dropped_ || offset - dropped_ > text_.size()) return {};
  const std::size_t at = offset - dropped_;
  const std::size_t start = lineStart(at);
  std::size_t from = std::max(start, at - std::min(at, excerptReach));
  while (from < at && isContinuationByte(text_[from])) ++from;
  const std::string before = (from > start ? "..." : "") + printable(text_.substr(from, at - from));
  const std::string_view rest = text_.substr(at);
  const std::string after = printable(rest.substr(0, rest.find_first_of("\r\n")), excerptReach);
  return before + after + '\n' + std::string(countCharacters(before), ' ') + '^';
}

void TextInput::fail(const std::string& cause, Place place) const {
  throw InputError(cause, {place.line, columnAt(place.offset)}, excerptAt(dropped_ + place.offset));
}

}  // namespace weir
