#include "server/storage/data_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <fstream>
#include <system_error>

namespace weir::server {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view formatName = "weir data format ";
constexpr int formatVersion = 2;
constexpr std::size_t commitDigits = 20;

[[noreturn]] void failOn(const fs::path& path, std::string_view action) {
  throw std::system_error(errno, std::generic_category(), fmt::format("cannot {} {}", action, path.string()));
}

std::uint64_t sizeOf(const fs::path& file) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(file, error);
  return error ? 0 : size;
}

}  // namespace

Descriptor::Descriptor(const fs::path& path, int flags) : number_(open(path.c_str(), flags | O_CLOEXEC, 0600)) {
  if (number_ < 0) failOn(path, "open");
}

Descriptor::~Descriptor() {
  close(number_);
}

void syncToDisk(const fs::path& path) {
  if (fsync(Descriptor(path, O_RDONLY).get()) != 0) failOn(path, "write");
}

void DataFolder::create() const {
  std::error_code error;
  const bool isNew = fs::create_directories(path_, error);
  if (error) throw std::system_error(error, "cannot make the data folder " + path_.string());
  if (!isNew) return;
  fs::permissions(path_, fs::perms::owner_all);
  syncToDisk(path_ / "..");
}

bool DataFolder::hasLatestFormat() const {
  return version() == formatVersion;
}

int DataFolder::version() const {
  const fs::path path = path_ / "format";
  if (!fs::exists(path)) return 0;
  std::ifstream file(path);
  if (!file) failOn(path, "read");
  std::string line;
  std::getline(file, line);
  if (line == "unfinished") throw damage("it is a backup that was not finished");
  int version = 0;
  if (line.starts_with(formatName))
    std::from_chars(line.data() + formatName.size(), line.data() + line.size(), version);
  if (version < 1) throw damage("the file 'format' names no version");
  if (version > formatVersion) {
    throw std::runtime_error(
        fmt::format("the data folder {} has format {}, and this release reads up to {}; use a "
                    "newer Weir",
                    path_.string(), version, formatVersion));
  }
  if (sizeOf(database()) == 0) throw damage("weir.db is missing or empty");
  return version;
}

void DataFolder::markSetUp() const {
  writeFormat(fmt::format("{}{}", formatName, formatVersion));
}

void DataFolder::writeFormat(std::string_view line) const {
  const fs::path draft = path_ / "format.new";
  if (!(std::ofstream(draft) << line << '\n' << std::flush)) failOn(draft, "write");
  syncToDisk(draft);
  fs::rename(draft, path_ / "format");
  syncToDisk(path_);
}

std::uint64_t DataFolder::bytes() const {
  return sizeOf(database()) + sizeOf(database().string() + "-wal");
}

std::runtime_error DataFolder::damage(std::string_view cause) const {
  return std::runtime_error(
      fmt::format("the data folder {} is damaged: {}. It has been left as it is; put a backup "
                  "in its place, or move it away to start empty",
                  path_.string(), cause));
}

FolderLock::FolderLock(const DataFolder& folder) : file_(folder.path() / "lock", O_RDWR | O_CREAT) {
  if (flock(file_.get(), LOCK_EX | LOCK_NB) == 0) return;
  if (errno != EWOULDBLOCK) failOn(folder.path(), "lock");
  throw std::runtime_error(
      fmt::format("the data folder {} is locked: another server is using it; give this one its own with --data",
                  folder.path().string()));
}

std::uint64_t FolderLock::lastCommit() const {
  std::array<char, commitDigits> digits{};
  std::uint64_t number = 0;
  if (pread(file_.get(), digits.data(), digits.size(), 0) > 0) {
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
  }
  return number;
}

void FolderLock::noteCommit(std::uint64_t number) const {
  const std::string line = fmt::format("{:0{}}\n", number, commitDigits);
  // An older number is still true, so a failure does no harm.
  std::ignore = pwrite(file_.get(), line.data(), line.size(), 0);
}

}  // namespace weir::server
