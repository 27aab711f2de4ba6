// CSV as spreadsheets save it. The header is known by the fields that it names, which also shows the separator.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/mapping/csv_header.hpp"
#include "engine/mapping/csv_row.hpp"
#include "engine/mapping/readers.hpp"
#include "engine/rdf/ascii_run.hpp"

namespace weir::mapping {
namespace {

using State = CsvRow::State;

constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
constexpr std::size_t mostLinesAboveHeader = 100;
constexpr std::size_t mostColumns = 16384;

/// The separator that a line such as `sep=;` declares to a spreadsheet.
std::optional<char> declaredSeparator(std::string_view line) {
  if (line.size() > 2 && line.front() == '"' && line.back() == '"') line = line.substr(1, line.size() - 2);
  if (line.size() != 5 || asciiLowerCase(line.substr(0, 4)) != "sep=") return std::nullopt;
  return line.back();
}

class CsvReader {
public:
  CsvReader(TextInput& input, Mapper& mapper, ElementWriter& output)
      : input_(input), mapper_(mapper), output_(output), fields_(mapper.fields().size()) {}

  void read() {
    if (!findHeader()) return;
    mapper_.spellings().noteSeparator(row_.separator());
    if (!hasHeader_) mapRow();
    while (readLine()) {
      if (row_.state() != State::Open) rowLine_ = input_.line();
      const State state = row_.add(line_);
      if (state == State::Malformed) fail(R"(text follows a closing quote; inside quotes, write a quote as "")");
      if (state == State::Whole) mapRow();
      if (!input_.isStreamed()) output_.reserveFor(input_.offset(), input_.available().size());
    }
    if (row_.state() == State::Open) fail("a quote that opens a cell in this row is never closed");
  }

private:
  /// Stops before the line's ending, so that a slow source is not waited for.
  bool readLine() {
    if (std::exchange(isAtLineEnd_, true) && input_.peek() != TextInput::endOfText) {
      const bool isReturn = input_.peek() == '\r';
      input_.advanceLineBreak();
      if (isReturn && input_.peek() == '\n') input_.advanceLineBreak();
    }
    input_.mark();
    int c = input_.peek();
    if (c == TextInput::endOfText) return false;
    for (; c != TextInput::endOfText && !isLineBreak(c); c = input_.peek()) {
      input_.advance(c < 0x80 ? 1 : input_.peekCharacter().size);
      input_.advance(asciiRunLength<>(input_.available()));
    }
    line_ = input_.marked();
    if (line_.starts_with(byteOrderMark)) line_.remove_prefix(byteOrderMark.size());
    return true;
  }

  /// False if the text has no rows.
  bool findHeader() {
    std::vector<CsvRow> splits{CsvRow('\t'), CsvRow(';'), CsvRow('|'), CsvRow(',')};
    if (const auto separator = mapper_.settings().separator) splits = {CsvRow(*separator)};
    for (std::size_t lines = 0; lines < mostLinesAboveHeader && readLine();) {
      const bool isOpen = std::ranges::count(splits, State::Open, &CsvRow::state) != 0;
      if (!isOpen && line_.find_first_not_of(" \t;|,") == std::string_view::npos) continue;
      if (const auto separator = isOpen ? std::nullopt : declaredSeparator(line_)) {
        splits = {CsvRow(*separator)};
        continue;
      }
      if (lines++ == 0) rowLine_ = input_.line();
      for (CsvRow& split : splits) split.add(line_);
      if (takeAsHeader(splits) || takeAsFirstRow(splits)) return true;
    }
    if (rowLine_ == 0) return false;
    if (header_) throw InputError("the header " + header_->describeMissing(), {headerLine_});
    fail(
        "this is neither RDF, JSON, nor CSV with a header that names the mapping's fields; "
        "for CSV without a header, set the mapping's 'columns'");
  }

  /// Keeps the best row so far in `header_`, and returns whether that will do.
  bool takeAsHeader(std::span<const CsvRow> splits) {
    for (const CsvRow& split : splits) {
      if (split.state() != State::Whole || split.filled() > mostColumns) continue;
      std::vector<std::string> names(split.filled());
      for (std::size_t n = 0; n < names.size(); ++n) names[n] = split[n];
      CsvHeader header(std::move(names), mapper_);
      if (header.matches() <= (header_ ? header_->matches() : 0)) continue;
      header_ = std::move(header);
      headerLine_ = input_.line();
      row_ = split;
    }
    hasHeader_ = header_ && header_->missing().empty();
    if (hasHeader_) header_->requireDistinct({headerLine_});
    return hasHeader_;
  }

  bool takeAsFirstRow(std::vector<CsvRow>& splits) {
    const std::vector<std::string>& columns = mapper_.settings().columns;
    if (columns.empty()) return false;
    const auto fits = std::ranges::find_if(splits, [&](const CsvRow& split) {
      return split.state() == State::Whole && split.filled() <= columns.size() && columns.size() <= split.size();
    });
    if (fits == splits.end()) {
      std::erase_if(splits, [](const CsvRow& split) { return split.state() != State::Open; });
      if (!splits.empty()) return false;
      fail(fmt::format("the row does not have the {} cells that the mapping's 'columns' names", columns.size()));
    }
    row_ = *fits;
    header_.emplace(columns, mapper_);
    if (!header_->missing().empty()) fail("the mapping's 'columns' " + header_->describeMissing());
    return true;
  }

  /// Files that were joined leave their headers among the rows.
  [[nodiscard]] bool isHeaderAgain(std::size_t filled) const {
    const std::vector<std::string>& names = header_->names();
    if (filled != names.size()) return false;
    for (std::size_t n = 0; n < filled; ++n) {
      if (row_[n] != names[n]) return false;
    }
    return true;
  }

  void mapRow() {
    const std::size_t filled = row_.filled();
    const std::size_t width = header_->names().size();
    const bool isRemark = row_.size() < width && (row_[0].starts_with('#') || declaredSeparator(line_));
    if (filled == 0 || isRemark || isHeaderAgain(filled)) return;
    if (filled > width) {
      fail(fmt::format("the row has {} cells, but there are {} columns; a value with '{}' in it needs quotes", filled,
                       width, printable(std::string(1, row_.separator()))));
    }
    if (row_.size() < width) output_.warnings().add(rowLine_, "the row lacks its last cells, which count as empty");
    for (std::size_t n = 0; n < fields_.size(); ++n) {
      const auto column = header_->columnOf(n);
      if (!column) continue;
      const std::string_view text = *column < filled ? row_[*column] : std::string_view();
      fields_[n] = {text.empty() ? Field::Kind::Empty : Field::Kind::Text, text};
    }
    try {
      mapper_.map({fields_, rowLine_}, output_);
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(cause, {rowLine_}); }

  TextInput& input_;
  Mapper& mapper_;
  ElementWriter& output_;
  std::string_view line_;
  bool isAtLineEnd_ = false;
  CsvRow row_{','};
  std::uint64_t rowLine_ = 0;
  std::optional<CsvHeader> header_;
  std::uint64_t headerLine_ = 0;
  bool hasHeader_ = false;  ///< Or else the names are the mapping's own, and the first row is a record.
  std::vector<Field> fields_;
};

}  // namespace

void readCsv(TextInput& input, Mapper& mapper, ElementWriter& output) {
  CsvReader(input, mapper, output).read();
}

}  // namespace weir::mapping
