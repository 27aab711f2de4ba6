#include "server/runtime/memory_gauge.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

namespace weir::server {
namespace {

constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

std::size_t pagesToBytes(std::size_t pages) {
  return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

std::size_t numberIn(const std::filesystem::path& file) {
  std::size_t number = 0;
  return std::ifstream(file) >> number ? number : unlimited;
}

/// The tightest limit of the process's control group and of those above it.
std::size_t controlGroupLimit() {
  const std::filesystem::path root = "/sys/fs/cgroup";
  std::size_t limit = std::min(numberIn(root / "memory.max"), numberIn(root / "memory/memory.limit_in_bytes"));
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::filesystem::path group = line.substr(4); group.has_relative_path(); group = group.parent_path()) {
      limit = std::min(limit, numberIn(root / group / "memory.max"));
    }
  }
  return limit;
}

std::size_t automaticLimit() {
  const std::size_t machine = pagesToBytes(static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)));
  rlimit addresses{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &addresses);
  // Threads reserve many addresses that they never use.
  return std::min<std::size_t>(std::min(machine, controlGroupLimit()) / 4 * 3, addresses.rlim_cur / 2);
}

std::size_t residentBytes() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return pagesToBytes(resident);
}

}  // namespace

void giveLargeBlocksBack() {
  constexpr int largeBlock = 2 << 20;
  // NOLINTBEGIN(concurrency-mt-unsafe): it comes before the threads that handle messages.
  mallopt(M_MMAP_THRESHOLD, largeBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * largeBlock);
  // NOLINTEND(concurrency-mt-unsafe)
}

MemoryGauge::MemoryGauge(std::optional<std::size_t> limit) : limit_(limit ? *limit : automaticLimit()) {}

bool MemoryGauge::isShort() {
  constexpr std::chrono::milliseconds interval(20);
  const auto now = std::chrono::steady_clock::now();
  if (now < nextReading_) return isShort_;
  isShort_ = residentBytes() > limit_;
  if (isShort_) {
    malloc_trim(0);  // What has been freed is resident until this.
    isShort_ = residentBytes() > limit_;
  }
  const auto end = std::chrono::steady_clock::now();
  nextReading_ = end + interval + 4 * (end - now);
  return isShort_;
}

}  // namespace weir::server
