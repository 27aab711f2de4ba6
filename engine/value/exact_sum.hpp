#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace weir::xsd {

/// A sum of doubles without rounding, so that taking one away undoes its addition.
class ExactSum {
public:
  void add(double number, std::int64_t copies);

  /// The nearest double.
  [[nodiscard]] double rounded() const;

  [[nodiscard]] std::size_t heapBytes() const { return columns_.capacity() * sizeof(__int128_t); }

private:
  void addFinite(double number, std::int64_t copies);
  [[nodiscard]] double roundedFinite() const;

  // Column i sums the digits worth 2^(32 * (lowest_ + i) - 1074), without carrying. Only those in use are kept.
  std::vector<__int128_t> columns_;
  std::size_t lowest_ = 0;
  std::int64_t nans_ = 0;
  std::int64_t positiveInfinities_ = 0;
  std::int64_t negativeInfinities_ = 0;
};

}  // namespace weir::xsd
