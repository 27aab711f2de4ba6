#include "server/commands/files/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>

#include "engine/report/terminal_text.hpp"
#include "server/commands/files/diagnostics.hpp"
#include "server/commands/files/standard_output.hpp"

namespace weir {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::milliseconds firstDelay = 1s;
constexpr std::chrono::milliseconds interval = 200ms;

bool terminalCanErase() {
  const char* kind = ::secure_getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 && kind != nullptr && *kind != '\0' && std::string_view(kind) != "dumb";
}

bool isInBackground() {
  const pid_t foreground = ::tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != ::getpgrp();
}

bool standardOutputIsPipe() {
  struct stat status{};
  return ::fstat(STDOUT_FILENO, &status) == 0 && (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

/// A line that wrapped could not be erased.
std::string cutToWidth(std::string line) {
  winsize size{};
  const std::size_t columns = ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
  while (displayWidth(line) >= columns) {
    while ((static_cast<unsigned char>(line.back()) & 0xC0) == 0x80) line.pop_back();
    line.pop_back();
  }
  return line;
}

std::string counted(std::uint64_t count, const char* noun) {
  return count == 0 ? "" : fmt::format("  {} {}{}", count, noun, count == 1 ? "" : "s");
}

double secondsOf(Instant time) {
  return std::chrono::duration<double>(time.time_since_epoch()).count();
}

}  // namespace

Progress::Progress(bool wanted) {
  if (wanted && terminalCanErase()) painter_ = std::jthread([this](const std::stop_token& stop) { paintUntil(stop); });
}

Progress::~Progress() {
  painter_ = {};
  erase();
}

void Progress::begin(std::string_view activity) {
  const std::lock_guard lock(mutex_);
  activity_ = printable(activity);
  share_.reset();
}

void Progress::noteShare(std::optional<double> share) {
  const std::lock_guard lock(mutex_);
  share_ = share;
}

void Progress::noteSpan(Instant first, Instant last) {
  const std::lock_guard lock(mutex_);
  if (first < last) span_ = {first, last};
}

void Progress::warn(std::string_view file, std::string_view text, Position position) {
  aside([&] { printWarning(file, text, position); });
}

void Progress::print(std::string_view text) {
  if (text.empty()) return;
  if (isShown() && standardOutputIsTerminal()) return aside([&] { writeStandardOutput(text); });
  // The pipe's reader may write to the same terminal at any time from now on.
  if (isShown() && standardOutputIsPipe()) aside([&] { hasYielded_ = true; });
  writeStandardOutput(text);
}

void Progress::paintUntil(const std::stop_token& stop) {
  const auto start = std::chrono::steady_clock::now();
  std::condition_variable_any never;
  std::unique_lock lock(mutex_);
  for (auto pause = firstDelay;; pause = interval) {
    if (never.wait_for(lock, stop, pause, [&] { return stop.stop_requested() || hasYielded_; })) return;
    if (isInBackground()) {
      isOnScreen_ = false;  // The shell has moved on to another line.
      continue;
    }
    const auto elapsed = std::chrono::floor<std::chrono::seconds>(std::chrono::steady_clock::now() - start);
    std::fputs(("\r" + cutToWidth(describe(elapsed)) + "\x1b[K").c_str(), stderr);
    isOnScreen_ = true;
  }
}

std::string Progress::describe(std::chrono::seconds elapsed) const {
  const Instant time = time_;
  const bool hasTime = time != Instant::min();
  std::optional<double> share = share_;
  if (!share && span_ && hasTime) {
    share = (secondsOf(time) - secondsOf(span_->first)) / (secondsOf(span_->second) - secondsOf(span_->first));
  }
  std::string line = fmt::format("{}:{:02}", elapsed.count() / 60, elapsed.count() % 60);
  if (share) line += fmt::format("  {}%", static_cast<int>(std::clamp(*share, 0.0, 1.0) * 100));
  if (!activity_.empty()) line += "  " + activity_;
  line += counted(elements_, "element") + counted(reports_, "report");
  if (hasTime) line += "  at " + formatInstant(std::chrono::floor<std::chrono::seconds>(time));
  return line;
}

void Progress::erase() {
  if (std::exchange(isOnScreen_, false) && !isInBackground()) std::fputs("\r\x1b[K", stderr);
}

}  // namespace weir
