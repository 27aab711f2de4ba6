#include "server/net/seats.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>

namespace weir::server {
namespace {

/// Descriptors that connections must leave to the rest of the server, such as its files.
constexpr std::size_t reserved = 64;

/// Connections that are open only to be refused.
constexpr std::size_t standing = 256;

/// Returns how many of them the process may have.
std::size_t allowDescriptors(std::size_t wanted) {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted) return wanted;
  const rlimit raised{std::min<rlim_t>(wanted, limit.rlim_max), limit.rlim_max};
  return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

}  // namespace

Seats::Seats(std::size_t maxConnections, Log& log) {
  const std::size_t descriptors = allowDescriptors(maxConnections + standing + reserved);
  mostOpen_ = descriptors - std::min(reserved, descriptors / 2);
  count_ = std::min(maxConnections, mostOpen_ - std::min(standing, mostOpen_ / 4));
  if (count_ == maxConnections) return;
  log.warning(fmt::format("max-connections is lowered from {} to {}, since only {} files may be open (ulimit -n)",
                          maxConnections, count_, descriptors));
}

Seats::Seat Seats::take() {
  if (taken_ == count_) return nullptr;
  ++taken_;
  return Seat(this);
}

}  // namespace weir::server
