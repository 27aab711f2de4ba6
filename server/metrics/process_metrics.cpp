#include "server/metrics/process_metrics.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>

namespace weir::server {
namespace {

std::optional<double> bootTime() {
  std::ifstream file("/proc/stat");
  double seconds = 0;
  for (std::string word; file >> word;) {
    if (word == "btime" && file >> seconds) return seconds;
  }
  return std::nullopt;
}

/// Fields are numbered as in proc(5). The second is the program's name in brackets, and may have any characters.
void writeStat(Exposition& out) {
  constexpr int startField = 22;
  std::ostringstream content;
  content << std::ifstream("/proc/self/stat").rdbuf();
  const std::string text = content.str();
  std::istringstream fields(text.substr(text.rfind(')') + 1));
  std::string skipped;
  for (int field = 3; field < startField; ++field) fields >> skipped;
  double startTicks = 0;
  double virtualBytes = 0;
  double residentPages = 0;
  if (!(fields >> startTicks >> virtualBytes >> residentPages)) return;
  out.single("process_resident_memory_bytes", "Memory in RAM.",
             residentPages * static_cast<double>(sysconf(_SC_PAGESIZE)));
  out.single("process_virtual_memory_bytes", "Size of the address space.", virtualBytes);
  if (const auto boot = bootTime()) {
    out.single("process_start_time_seconds", "When the process started, since 1970.",
               *boot + startTicks / static_cast<double>(sysconf(_SC_CLK_TCK)));
  }
}

void writeDescriptors(Exposition& out) {
  std::error_code error;
  int open = -1;  // The listing has one of its own.
  for (std::filesystem::directory_iterator entry("/proc/self/fd", error), end; entry != end; entry.increment(error)) {
    ++open;
  }
  if (!error) out.single("process_open_fds", "Open file descriptors.", open);
  if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    out.single("process_max_fds", "The limit on open file descriptors.", static_cast<double>(limit.rlim_cur));
  }
}

}  // namespace

void writeProcessMetrics(Exposition& out) {
  out.single("process_cpu_seconds_total", "User and system CPU time.",
             static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  writeStat(out);
  writeDescriptors(out);
}

}  // namespace weir::server
