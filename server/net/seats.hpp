#pragma once

#include <cstddef>
#include <memory>

#include "server/runtime/log.hpp"

namespace weir::server {

/// Counts the connections that are served. A few more are accepted without a seat, to be told that there is none.
class Seats {
  struct Vacate {
    void operator()(Seats* seats) const { --seats->taken_; }
  };

public:
  using Seat = std::unique_ptr<Seats, Vacate>;

  /// Raises the process's limit on descriptors as far as needed. Where that is not allowed, there are fewer seats.
  Seats(std::size_t maxConnections, Log& log);

  /// Null if all are taken.
  Seat take();

  [[nodiscard]] std::size_t count() const { return count_; }

  /// How many connections may be open, with a seat or without.
  [[nodiscard]] std::size_t mostOpen() const { return mostOpen_; }

private:
  std::size_t count_ = 0;
  std::size_t mostOpen_ = 0;
  std::size_t taken_ = 0;
};

}  // namespace weir::server
