#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/rdf/characters.hpp"
#include "engine/rdf/transcoder.hpp"
#include "grammar/input_error.hpp"

namespace weir {

enum class LineEnding : std::uint8_t { Lf, CrLf, Cr };

/// A cursor in a text of any length and encoding, which it shows as UTF-8 through a moving window. Bytes that it has
/// shown never change, so terms may point into memory().
class TextInput {
public:
  static constexpr int endOfText = -1;
  static constexpr std::size_t windowSize = 256 * 1024;

  TextInput(std::string bytes, std::string_view charset);

  /// Calls `beforeReading` each time before it turns to the source for more, which may take long.
  TextInput(const ByteSource& source, std::string_view charset, std::function<void()> beforeReading);

  /// The byte so far past the cursor, or endOfText.
  int peek(std::size_t ahead = 0) {
    if (cursor_ + ahead >= text_.size() && !reach(ahead)) return endOfText;
    return static_cast<unsigned char>(text_[cursor_ + ahead]);
  }

  /// The character that starts so far past the cursor; its size is 0 at the end. Throws InputError if it is not valid.
  Utf8Character peekCharacter(std::size_t ahead = 0);

  /// What lies past the cursor without further reading.
  [[nodiscard]] std::string_view available() const { return text_.substr(cursor_); }
  [[nodiscard]] const std::shared_ptr<const void>& memory() const { return memory_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }

  /// The text as far as it has been read, until the window drops its start. Then empty.
  [[nodiscard]] std::string_view start() const { return dropped_ == 0 ? text_ : std::string_view(); }

  /// Whether the text comes from a source, and so may never end.
  [[nodiscard]] bool isStreamed() const { return beforeReading_ != nullptr; }

  /// Whether a callback has thrown, in which case the text is not at fault.
  [[nodiscard]] bool callbackFailed() const { return inCallback_; }

  /// Makes more available. False at the end.
  bool readMore();

  void advance(std::size_t bytes = 1) { cursor_ += bytes; }

  /// Steps over a CR or an LF and counts the line, a CR with an LF after it as one.
  void advanceLineBreak();

  /// Steps over whole lines.
  void advanceLines(std::size_t bytes, std::uint64_t lines);

  /// That of the line before the cursor's, if there is one.
  [[nodiscard]] std::optional<LineEnding> lastLineEnding() const { return lastLineEnding_; }

  /// Steps over spaces and line breaks.
  void skipSpace();

  /// Marks and steps over some valid characters, waiting only for the first. Empty at the end. Throws InputError.
  std::string_view takeCharacters();

  /// Steps to the end, and gives all that it has passed. Throws InputError.
  std::string_view takeRest();

  /// Notes that a token starts at the cursor. The window keeps the text from there on.
  void mark() { mark_ = {cursor_, line_}; }

  /// Moves the mark to an offset() that the cursor has passed, unless the mark has passed it too.
  void markAt(std::uint64_t offset, std::uint64_t line) {
    if (offset >= dropped_ + mark_.offset) mark_ = {offset - dropped_, line};
  }

  /// The text from the mark to the cursor.
  [[nodiscard]] std::string_view marked() const { return text_.substr(mark_.offset, cursor_ - mark_.offset); }

  /// Keeps the text from the cursor on until unpin(), so that rewind() can return to it.
  void pin() { pin_ = Place{cursor_, line_}; }
  void unpin() { pin_.reset(); }
  void rewind();

  /// How far the cursor is from the start of the text. Unlike a pointer, it stays true when the window moves.
  [[nodiscard]] std::uint64_t offset() const { return dropped_ + cursor_; }

  [[nodiscard]] Position position() const { return {line_, columnAt(cursor_)}; }

  /// The line around an offset(), over a caret. Empty if the window has dropped it.
  [[nodiscard]] std::string excerptAt(std::uint64_t offset) const;

  /// These throw InputError with the place and an excerpt. An offset lies on the cursor's line, not before the mark.
  [[noreturn]] void failAt(std::uint64_t offset, const std::string& cause) const {
    fail(cause, {offset - dropped_, line_});
  }
  [[noreturn]] void failAtMark(const std::string& cause) const { fail(cause, mark_); }
  [[noreturn]] void failHere(const std::string& cause) const { fail(cause, {cursor_, line_}); }

private:
  struct Place {
    std::size_t offset = 0;
    std::uint64_t line = 1;
  };

  bool reach(std::size_t ahead);
  void moveWindow();
  [[nodiscard]] std::size_t lineStart(std::size_t offset) const;
  [[nodiscard]] std::uint64_t columnAt(std::size_t offset) const;
  [[noreturn]] void fail(const std::string& cause, Place place) const;

  std::string encodingName_;
  std::optional<Transcoder> source_;  // None once it has ended.
  std::function<void()> beforeReading_;
  std::shared_ptr<const void> memory_;
  std::string_view text_;
  std::span<char> room_;  // The rest of the window, after text_.
  std::uint64_t dropped_ = 0;
  std::uint64_t firstColumn_ = 1;
  std::size_t cursor_ = 0;
  std::uint64_t line_ = 1;
  bool inCallback_ = false;
  std::optional<LineEnding> lastLineEnding_;
  Place mark_;
  std::optional<Place> pin_;
};

}  // namespace weir
