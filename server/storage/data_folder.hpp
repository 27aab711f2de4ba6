#pragma once

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string_view>

namespace weir::server {

/// An open file or folder.
class Descriptor {
public:
  /// Throws std::system_error.
  Descriptor(const std::filesystem::path& path, int flags);
  ~Descriptor();
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  [[nodiscard]] int get() const { return number_; }

private:
  int number_;
};

/// Waits until a file, or a folder's list of names, is on the disk.
void syncToDisk(const std::filesystem::path& path);

/// The files of a data folder, apart from what is inside the database.
class DataFolder {
public:
  explicit DataFolder(std::filesystem::path path) : path_(std::move(path)) {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path database() const { return path_ / "weir.db"; }

  /// Makes the folder, for its owner alone, if it is missing.
  void create() const;

  /// Whether a database has been set up here. Both throw if the format is newer than this release, or the database is
  /// gone.
  [[nodiscard]] bool isSetUp() const { return version() != 0; }
  [[nodiscard]] bool hasLatestFormat() const;

  /// Until `markSetUp`, which is for a database that is whole, the folder counts as damaged.
  void markUnfinished() const { writeFormat("unfinished"); }
  void markSetUp() const;

  /// Of the database and its write-ahead log.
  [[nodiscard]] std::uint64_t bytes() const;

  /// An error that says what is wrong with the folder, and what to do.
  [[nodiscard]] std::runtime_error damage(std::string_view cause) const;

private:
  [[nodiscard]] int version() const;
  void writeFormat(std::string_view line) const;

  std::filesystem::path path_;
};

/// Keeps other servers out of a data folder. Its file also holds the number of a commit that is known to be on the
/// disk, since SQLite takes a write-ahead log that has lost its end for one that was never finished.
class FolderLock {
public:
  /// Throws std::runtime_error if another process has it.
  explicit FolderLock(const DataFolder& folder);

  [[nodiscard]] std::uint64_t lastCommit() const;
  void noteCommit(std::uint64_t number) const;

private:
  Descriptor file_;
};

}  // namespace weir::server
