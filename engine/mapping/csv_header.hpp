#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/mapping/mapper.hpp"
#include "grammar/input_error.hpp"

namespace weir::mapping {

/// A row of names, held against the fields that a mapper reads.
class CsvHeader {
public:
  CsvHeader(std::vector<std::string> names, Mapper& mapper);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::optional<std::size_t> columnOf(std::size_t field) const { return columns_[field]; }

  /// How many of the fields it names.
  [[nodiscard]] std::size_t matches() const { return matches_; }

  /// The names of the fields that are needed and that it lacks.
  [[nodiscard]] const std::vector<std::string>& missing() const { return missing_; }

  /// Says which fields it lacks, and what it has.
  [[nodiscard]] std::string describeMissing() const;

  /// Throws InputError if two columns could be one field.
  void requireDistinct(Position position) const;

private:
  std::vector<std::string> names_;
  std::vector<std::optional<std::size_t>> columns_;
  std::size_t matches_ = 0;
  std::vector<std::string> missing_;
  std::string clash_;
};

}  // namespace weir::mapping
