#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace weir::mapping {

/// Splits lines into the cells of one row after another (RFC 4180). Space around a value is not part of it.
class CsvRow {
public:
  enum class State {
    Whole,
    Open,       ///< A quoted cell goes on in the next line.
    Malformed,  ///< Text follows a closing quote.
  };

  explicit CsvRow(char separator) : separator_(separator) {}

  /// Takes a line without its ending. It starts a new row unless the last one is open.
  State add(std::string_view line);

  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] State state() const { return state_; }
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t cell) const;

  /// The size without the empty cells at the end.
  [[nodiscard]] std::size_t filled() const;

private:
  /// Goes through the closing quote. False if the line has none.
  bool takeQuoted(std::string_view& line);
  void skipSpace(std::string_view& line) const;

  char separator_;
  State state_ = State::Whole;
  std::string text_;
  std::vector<std::size_t> ends_;
};

}  // namespace weir::mapping
