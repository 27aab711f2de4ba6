#include "engine/mapping/csv_row.hpp"

#include <algorithm>

#include "engine/rdf/characters.hpp"

namespace weir::mapping {

CsvRow::State CsvRow::add(std::string_view line) {
  bool isQuoted = state_ == State::Open;
  if (isQuoted) {
    text_ += '\n';
  } else {
    text_.clear();
    ends_.clear();
  }
  for (;; isQuoted = false) {
    if (!isQuoted) skipSpace(line);
    if (!isQuoted && line.starts_with('"')) {
      isQuoted = true;
      line.remove_prefix(1);
    }
    if (isQuoted) {
      if (!takeQuoted(line)) return state_ = State::Open;
      skipSpace(line);
      if (!line.empty() && line.front() != separator_) return state_ = State::Malformed;
    } else {
      const std::size_t size = std::min(line.find(separator_), line.size());
      text_ += line.substr(0, size);
      line.remove_prefix(size);
    }
    ends_.push_back(text_.size());
    if (line.empty()) return state_ = State::Whole;
    line.remove_prefix(1);
  }
}

bool CsvRow::takeQuoted(std::string_view& line) {
  while (true) {
    const std::size_t quote = line.find('"');
    text_ += line.substr(0, quote);
    if (quote == std::string_view::npos) return false;
    line.remove_prefix(quote + 1);
    if (!line.starts_with('"')) return true;
    text_ += '"';
    line.remove_prefix(1);
  }
}

void CsvRow::skipSpace(std::string_view& line) const {
  while (!line.empty() && line.front() != separator_ && isSpace(line.front())) line.remove_prefix(1);
}

std::string_view CsvRow::operator[](std::size_t cell) const {
  const std::size_t start = cell == 0 ? 0 : ends_[cell - 1];
  return trimmed(std::string_view(text_).substr(start, ends_[cell] - start));
}

std::size_t CsvRow::filled() const {
  std::size_t count = size();
  while (count > 0 && (*this)[count - 1].empty()) --count;
  return count;
}

}  // namespace weir::mapping
