#include "server/storage/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>
#include <xxhash.h>

#include <system_error>
#include <utility>

namespace weir::server {
namespace {

constexpr int millisecondsToWaitForLocks = 10'000;

/// It covers the key too, so that a record cannot turn up in another's place.
std::int64_t checksumOf(Shelf shelf, std::uint64_t number, std::string_view bytes) {
  const std::string key = fmt::format("{} {} {}", static_cast<int>(shelf.kind), shelf.owner, number);
  return static_cast<std::int64_t>(
      XXH3_64bits_withSeed(bytes.data(), bytes.size(), XXH3_64bits(key.data(), key.size())));
}

void bindKey(sqlite3_stmt* statement, Shelf shelf, std::uint64_t number) {
  sqlite3_reset(statement);
  sqlite3_bind_int(statement, 1, static_cast<int>(shelf.kind));
  sqlite3_bind_int64(statement, 2, static_cast<std::int64_t>(shelf.owner));
  sqlite3_bind_int64(statement, 3, static_cast<std::int64_t>(number));
}

/// The row's columns start with the number, the checksum and the bytes.
std::string_view verifiedBytes(sqlite3_stmt* row, Shelf shelf) {
  const auto* start = static_cast<const char*>(sqlite3_column_blob(row, 2));
  const std::string_view bytes(start, static_cast<std::size_t>(sqlite3_column_bytes(row, 2)));
  if (checksumOf(shelf, static_cast<std::uint64_t>(sqlite3_column_int64(row, 0)), bytes) !=
      sqlite3_column_int64(row, 1)) {
    throw DamagedError("a record does not match its checksum");
  }
  return bytes;
}

}  // namespace

Database::Database(const std::filesystem::path& file, Open open)
    : connection_(nullptr, sqlite3_close_v2), put_(nullptr, sqlite3_finalize), erase_(nullptr, sqlite3_finalize) {
  const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (open == Open::Create ? SQLITE_OPEN_CREATE : 0);
  sqlite3* opened = nullptr;
  // An absolute path cannot be taken for a URI.
  const int result = sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &opened, flags, nullptr);
  connection_.reset(opened);
  if (result != SQLITE_OK) fail();
  sqlite3_busy_timeout(opened, millisecondsToWaitForLocks);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

void Database::fail() const {
  const int code = sqlite3_errcode(connection_.get());
  std::string cause = sqlite3_errmsg(connection_.get());
  if (code == SQLITE_NOMEM) throw std::bad_alloc();
  // SQLITE_ERROR is a statement that does not fit the schema.
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) throw DamagedError(cause);
  const int systemError = sqlite3_system_errno(connection_.get());
  if (systemError != 0 && code != SQLITE_FULL) cause += " (" + std::generic_category().message(systemError) + ")";
  throw StorageError(cause);
}

Database::Statement Database::prepare(const char* sql) {
  sqlite3_stmt* statement = nullptr;
  if (sqlite3_prepare_v2(connection_.get(), sql, -1, &statement, nullptr) != SQLITE_OK) fail();
  return {statement, sqlite3_finalize};
}

void Database::execute(const char* sql) {
  if (sqlite3_exec(connection_.get(), sql, nullptr, nullptr, nullptr) != SQLITE_OK) fail();
}

bool Database::step(sqlite3_stmt* statement) {
  const int result = sqlite3_step(statement);
  if (result != SQLITE_ROW && result != SQLITE_DONE) fail();
  return result == SQLITE_ROW;
}

std::int64_t Database::number(const char* sql) {
  const Statement statement = prepare(sql);
  return step(statement.get()) ? sqlite3_column_int64(statement.get(), 0) : 0;
}

void Database::createTable() {
  if (number("SELECT count(*) FROM sqlite_master") != 0) return;
  execute(
      "PRAGMA page_size = 8192; PRAGMA auto_vacuum = INCREMENTAL;"
      "CREATE TABLE records (kind INTEGER NOT NULL, owner INTEGER NOT NULL, number INTEGER NOT NULL,"
      " checksum INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (kind, owner, number))");
}

void Database::verify(const std::function<void()>& checkpoint) {
  const Statement structure = prepare("PRAGMA integrity_check(1)");
  step(structure.get());
  const auto* verdict = reinterpret_cast<const char*>(sqlite3_column_text(structure.get(), 0));
  if (verdict == nullptr || std::string_view(verdict) != "ok") throw DamagedError("weir.db fails SQLite's own check");
  readAll([&](Shelf, std::uint64_t, std::string_view) { checkpoint(); });
}

void Database::readAll(const std::function<void(Shelf, std::uint64_t, std::string_view)>& visit) {
  const Statement all = prepare("SELECT number, checksum, bytes, kind, owner FROM records");
  while (step(all.get())) {
    const Shelf shelf{static_cast<RecordKind>(sqlite3_column_int(all.get(), 3)),
                      static_cast<std::uint64_t>(sqlite3_column_int64(all.get(), 4))};
    visit(shelf, static_cast<std::uint64_t>(sqlite3_column_int64(all.get(), 0)), verifiedBytes(all.get(), shelf));
  }
}

void Database::beginWriting(bool syncsEachCommit) {
  // Debian's build overwrites what is deleted, which would double the writing.
  execute("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 16777216; PRAGMA secure_delete = OFF");
  execute(syncsEachCommit ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
  // This replaces SQLite's own hook, which would make a commit wait for the checkpoint.
  const auto notePages = [](void* self, sqlite3*, const char*, int pages) {
    static_cast<Database*>(self)->pagesInLog_ = pages;
    return SQLITE_OK;
  };
  sqlite3_wal_hook(connection_.get(), notePages, this);
  put_ = prepare("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?)");
  erase_ = prepare("DELETE FROM records WHERE kind = ? AND owner = ? AND number BETWEEN ? AND ?");
  sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
}

void Database::read(Shelf shelf, std::uint64_t from, const Visitor& visit) {
  const Statement rows = prepare(
      "SELECT number, checksum, bytes FROM records WHERE kind = ? AND owner = ? AND number >= ? ORDER BY number");
  bindKey(rows.get(), shelf, from);
  while (step(rows.get())) {
    const auto number = static_cast<std::uint64_t>(sqlite3_column_int64(rows.get(), 0));
    if (!visit(number, std::string(verifiedBytes(rows.get(), shelf)))) return;
  }
}

void Database::apply(const Edit& edit) {
  if (!edit.content) {
    bindKey(erase_.get(), edit.shelf, edit.first);
    sqlite3_bind_int64(erase_.get(), 4, static_cast<std::int64_t>(edit.last));
    step(erase_.get());
    return;
  }
  const std::string bytes = edit.content();
  bindKey(put_.get(), edit.shelf, edit.first);
  sqlite3_bind_int64(put_.get(), 4, checksumOf(edit.shelf, edit.first, bytes));
  if (sqlite3_bind_blob64(put_.get(), 5, bytes.data(), bytes.size(), SQLITE_STATIC) != SQLITE_OK) fail();
  step(put_.get());
}

void Database::commit(const Edits& edits) {
  try {
    execute("BEGIN IMMEDIATE");
    for (const Edit& edit : edits.list()) apply(edit);
    execute("COMMIT");
  } catch (...) {
    sqlite3_reset(put_.get());
    sqlite3_reset(erase_.get());
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

void Database::makeRoom() {
  sqlite3_busy_timeout(connection_.get(), 0);
  sqlite3_exec(connection_.get(), "PRAGMA wal_checkpoint(TRUNCATE)", nullptr, nullptr, nullptr);
  sqlite3_exec(connection_.get(), "PRAGMA incremental_vacuum(16); PRAGMA wal_checkpoint(TRUNCATE)", nullptr, nullptr,
               nullptr);
  sqlite3_busy_timeout(connection_.get(), millisecondsToWaitForLocks);
}

void Database::tidy() {
  constexpr int longLog = 128;  // Pages. So few are moved by the time that the next request has been parsed.
  constexpr std::int64_t sparePages = 1024;
  try {
    if (std::exchange(pagesInLog_, 0) >= longLog) execute("PRAGMA wal_checkpoint(PASSIVE)");
    if (number("PRAGMA freelist_count") <= sparePages + number("PRAGMA page_count") / 4) return;
    execute("PRAGMA incremental_vacuum(1024); PRAGMA wal_checkpoint(PASSIVE)");
  } catch (const std::exception&) {
    return;  // The next commit will tell if the disk has failed.
  }
}

void Database::copyTo(const std::filesystem::path& file) {
  Database copy(file, Open::Create);
  sqlite3_db_config(copy.connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
  sqlite3_backup* backup = sqlite3_backup_init(copy.connection_.get(), "main", connection_.get(), "main");
  if (backup == nullptr) copy.fail();
  const int result = sqlite3_backup_step(backup, -1);
  if (sqlite3_backup_finish(backup) != SQLITE_OK) copy.fail();
  if (result != SQLITE_DONE) throw StorageError(sqlite3_errstr(result));
}

}  // namespace weir::server
