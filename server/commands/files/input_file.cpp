#include "server/commands/files/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "server/commands/files/diagnostics.hpp"

namespace weir {
namespace {

constexpr int stopCheckMilliseconds = 50;

std::string lastError() {
  return std::generic_category().message(errno);
}

}  // namespace

InputFile::InputFile(const std::string& path) : name_(path == "-" ? "<stdin>" : path) {
  if (extensionOf(path) == ".gz") fail("gzip is not supported yet; unpack the file, or pipe it in through zcat");
  // Without O_NONBLOCK, opening a named pipe would wait for its writer.
  descriptor_ =
      path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor_ < 0) fail("cannot open: " + lastError());
  struct stat status{};
  if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = static_cast<std::size_t>(status.st_size);
}

InputFile::InputFile(InputFile&& other) noexcept
    : name_(std::move(other.name_)), descriptor_(std::exchange(other.descriptor_, -1)), size_(other.size_) {}

InputFile::~InputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::size_t InputFile::read(std::span<char> buffer, const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    pollfd input{descriptor_, POLLIN, 0};
    if (!size_ && ::poll(&input, 1, stopCheckMilliseconds) <= 0) continue;
    const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR && errno != EAGAIN) fail("cannot read: " + lastError());
  }
  fail("reading was stopped");
}

std::string InputFile::readAll() {
  std::string bytes(isSmall() ? *size_ + 1 : 4096, '\0');
  std::size_t filled = 0;
  while (const std::size_t count = read(std::span(bytes).subspan(filled))) {
    filled += count;
    if (filled > wholeFileLimit) fail("it is larger than " + std::to_string(wholeFileLimit >> 20) + " MiB");
    if (filled == bytes.size()) bytes.resize(filled * 2);
  }
  bytes.resize(filled);
  return bytes;
}

ReadOptions InputFile::rdfOptions(ReadOptions options) const {
  options.syntax = syntaxOfFileName(name_);
  return options;
}

void InputFile::fail(const std::string& cause) const {
  throw FileError(name_, InputError(cause));
}

std::string extensionOf(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension();
  std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
  return extension;
}

}  // namespace weir
