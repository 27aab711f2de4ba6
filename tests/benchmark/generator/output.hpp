#pragma once

#include <fmt/compile.h>

#include <fstream>
#include <string>

namespace weir::benchmark {

/// A file that is written in large blocks.
class Output {
public:
  explicit Output(const std::string& path) {
    file_.exceptions(std::ios::failbit | std::ios::badbit);
    file_.open(path, std::ios::binary);
  }

  template <typename Format, typename... Values>
  void print(const Format& format, const Values&... values) {
    fmt::format_to(fmt::appender(block_), format, values...);
    if (block_.size() >= blockSize) flush();
  }

  void flush() {
    file_.write(block_.data(), static_cast<std::streamsize>(block_.size())).flush();
    block_.clear();
  }

private:
  static constexpr std::size_t blockSize = std::size_t{1} << 20;

  std::ofstream file_;
  fmt::memory_buffer block_;
};

}  // namespace weir::benchmark
