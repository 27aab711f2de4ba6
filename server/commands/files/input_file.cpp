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

int openDescriptor(const std::string& path) {
  // Without O_NONBLOCK, opening a named pipe would wait for its writer.
  const int descriptor =
      path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) throw FileError(path, InputError("cannot open: " + lastError()));
  return descriptor;
}

}  // namespace

InputFile::Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "<stdin>" : path), descriptor_(openDescriptor(path)) {
  struct stat status{};
  if (::fstat(descriptor_.number(), &status) != 0 || !S_ISREG(status.st_mode)) return;
  size_ = static_cast<std::size_t>(status.st_size);
  if (size_ == 0 && extensionOf(path) == ".gz") fail("the gzip data is cut short: the file is empty");
  recogniseGzip({});
  if (!inflater_) return;
  // The size that gzip records is only its last member's, and wraps at 4 GiB.
  ahead_ = inFile(name_, [&] { return inflater_->readPast(wholeFileLimit, storedBytes({})); });
  size_ = ahead_.size();
}

std::optional<double> InputFile::shareRead() const {
  struct stat status{};
  if (::fstat(descriptor_.number(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0) return {};
  return static_cast<double>(::lseek(descriptor_.number(), 0, SEEK_CUR)) / static_cast<double>(status.st_size);
}

std::size_t InputFile::read(std::span<char> buffer, const std::stop_token& stop) {
  if (!recognised_) recogniseGzip(stop);
  if (!ahead_.empty()) {
    const std::size_t size = ahead_.copy(buffer.data(), buffer.size(), aheadGiven_);
    aheadGiven_ += size;
    if (aheadGiven_ == ahead_.size()) std::string().swap(ahead_);
    return size;
  }
  if (!inflater_) return readStored(buffer, stop);
  return inFile(name_, [&] { return inflater_->read(buffer, storedBytes(stop)); });
}

void InputFile::recogniseGzip(const std::stop_token& stop) {
  recognised_ = true;
  for (const char expected : gzipSignature) {
    char next = 0;
    if (readStored({&next, 1}, stop) == 0) return;
    ahead_ += next;
    if (next != expected) return;
  }
  inflater_.emplace(Compression::Gzip, std::exchange(ahead_, {}));
}

ByteSource InputFile::storedBytes(const std::stop_token& stop) {
  return [this, stop](std::span<char> buffer) { return readStored(buffer, stop); };
}

std::size_t InputFile::readStored(std::span<char> buffer, const std::stop_token& stop) {
  if (ended_) return 0;  // A terminal would wait for more.
  while (!stop.stop_requested()) {
    pollfd input{descriptor_.number(), POLLIN, 0};
    if (!size_ && ::poll(&input, 1, stopCheckMilliseconds) <= 0) continue;
    const ssize_t count = ::read(descriptor_.number(), buffer.data(), buffer.size());
    ended_ = count == 0;
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR && errno != EAGAIN) fail("cannot read: " + lastError());
  }
  fail("reading was stopped");
}

std::string InputFile::readAll() {
  if (inflater_ && isSmall() && aheadGiven_ == 0) return std::exchange(ahead_, {});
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

bool isTypedInput(const std::string& path) {
  return (path == "-" || path == "/dev/stdin") && ::isatty(STDIN_FILENO) == 1;
}

std::string extensionOf(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension();
  std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
  return extension;
}

}  // namespace weir
