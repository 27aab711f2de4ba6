#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace weir::server {

/// Admits a few lines about each of a few subjects in a period, and counts the rest.
class LogThrottle {
public:
  using Time = std::chrono::steady_clock::time_point;
  using Counts = std::map<std::string, std::uint64_t, std::less<>>;

  struct Limits {
    std::chrono::seconds period;
    std::uint64_t linesPerSubject;
    std::size_t subjects;
  };

  explicit LogThrottle(Limits limits) : limits_(limits) {}

  /// The first line starts a period.
  bool admits(std::string_view subject, Time now);

  /// Returns how many lines of each subject the period held back.
  Counts endPeriodIfOver(Time now);

private:
  Limits limits_;
  Time periodEnd_;
  Counts lines_;
  std::uint64_t ofOtherSubjects_ = 0;
};

}  // namespace weir::server
