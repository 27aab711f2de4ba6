#include "server/storage/backup.hpp"

#include "server/storage/data_folder.hpp"
#include "server/storage/database.hpp"

namespace weir::server {
namespace {

namespace fs = std::filesystem;

void fill(const DataFolder& copy, const DataFolder& source) {
  try {
    Database(source.database(), Database::Open::Existing).copyTo(copy.database());
    Database copied(copy.database(), Database::Open::Existing);
    copied.verify([] {});
    copied.beginWriting(true);  // So that closing it leaves no empty log behind.
  } catch (const DamagedError& error) {
    throw source.damage(error.what());
  } catch (const StorageError& error) {
    throw std::runtime_error("cannot copy " + source.database().string() + ": " + error.what());
  }
  const fs::path token = "admin-token.sha256";
  if (fs::exists(source.path() / token)) {
    fs::copy_file(source.path() / token, copy.path() / token);
    syncToDisk(copy.path() / token);
  }
  syncToDisk(copy.database());
  copy.markSetUp();
}

}  // namespace

std::uint64_t backUp(const fs::path& data, const fs::path& target) {
  const DataFolder source(data);
  if (!source.isSetUp())
    throw std::runtime_error(data.string() + " is not a data folder of Weir; name one with --data");
  if (fs::exists(target) && !(fs::is_directory(target) && fs::is_empty(target))) {
    throw std::runtime_error(target.string() + " exists already; a backup needs a new or empty folder");
  }
  const bool isNew = !fs::exists(target);
  const DataFolder copy(target);
  copy.create();
  try {
    // A backup that is cut off must not pass for a data folder, not even for an empty one.
    copy.markUnfinished();
    fill(copy, source);
  } catch (const std::exception&) {
    std::error_code ignored;
    for (const fs::directory_entry& file : fs::directory_iterator(target, ignored)) fs::remove(file, ignored);
    if (isNew) fs::remove(target, ignored);
    throw;
  }
  return copy.bytes();
}

}  // namespace weir::server
