#pragma once

#include <filesystem>
#include <memory>

#include "engine/saved/records.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace weir::server {

/// The disk is full, or fails in another way.
class StorageError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// One connection to the table of records, for one thread at a time. Throws StorageError and DamagedError.
class Database final : public RecordSource {
public:
  enum class Open { Existing, Create };

  Database(const std::filesystem::path& file, Open open);

  void createTable();

  /// Checks SQLite's own structure, and the checksum of every record.
  void verify(const std::function<void()>& checkpoint);

  /// Until this is called, the connection changes no file, even as it closes.
  void beginWriting(bool syncsEachCommit);

  void read(Shelf shelf, std::uint64_t from, const Visitor& visit) override;

  /// Visits every record as it is at one instant, while others go on writing.
  void readAll(const std::function<void(Shelf, std::uint64_t number, std::string_view bytes)>& visit);

  /// Makes all edits or none.
  void commit(const Edits& edits);

  /// Moves the write-ahead log into the database, and gives back what room it can. It does not throw.
  void makeRoom();

  /// The work that no commit need wait for. It moves a long log into the database, and gives free pages back to the
  /// file system if there are many. It does not throw.
  void tidy();

  /// Writes the state of one instant to a new file, while others go on writing.
  void copyTo(const std::filesystem::path& file);

private:
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  Statement prepare(const char* sql);
  void execute(const char* sql);
  std::int64_t number(const char* sql);
  bool step(sqlite3_stmt* statement);
  void apply(const Edit& edit);
  [[noreturn]] void fail() const;

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
  Statement put_;
  Statement erase_;
  int pagesInLog_ = 0;
};

}  // namespace weir::server
