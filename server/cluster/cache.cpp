#include "server/cluster/cache.hpp"

#include <fstream>

#include "server/cluster/checkpoints.hpp"
#include "server/runtime/log.hpp"
#include "server/runtime/task.hpp"

namespace weir::server::cluster {
namespace {

constexpr const char* cacheFolder = "cluster-cache";
constexpr const char* sessionFile = "cluster-session";

}  // namespace

Cache::Cache(const config::Settings& settings, Log& log) : folder_(settings.data), log_(log) {
  folder_.create();
  lock_.emplace(folder_);
  if (folder_.isSetUp()) singleData_ = folder_.database();
}

void Cache::foundCluster(JetStream& jetStream, const std::string& logId) {
  const bool isFounder = makeFirstCheckpoint(jetStream, logId, singleData_);
  if (!std::exchange(singleData_, std::nullopt)) return;
  isFounder ? log_.info("the new cluster starts from the single server's data in the data folder, which stays as it is")
            : log_.warning("the cluster exists already, so the single server's data in the data folder is not used");
}

void Cache::reopen(bool wipes, const std::function<void()>& checkpoint) {
  {
    const std::lock_guard lock(mutex_);
    storage_.reset();
    if (wipes) std::filesystem::remove_all(folder_.path() / cacheFolder);
    storage_.emplace(folder_.path() / cacheFolder);
  }
  storage_->open(checkpoint);
  storage_->beginWriting(onCommit_);
}

Progress Cache::open(JetStream& jetStream, const std::function<void()>& checkpoint, std::function<void()> onCommit) {
  onCommit_ = std::move(onCommit);
  const std::string logId = jetStream.open();
  const JetStream::Extent extent = jetStream.extent();
  const auto fits = [&](const Progress& progress) {
    return progress.logId == logId && progress.position + 1 >= extent.first;
  };
  // A log that has been put back from a backup may have other messages under the same numbers.
  const auto isOfThisLog = [&](const Progress& kept) {
    if (!fits(kept) || kept.position < extent.first || kept.position > extent.last) return false;
    const std::optional<std::string> last = jetStream.read(kept.position, std::chrono::seconds(2));
    if (!last) throw JetStreamError("JetStream has not sent a message of the log");
    return kept.endsWith(*last);
  };
  try {
    if (!std::exchange(isCondemned_, false)) {
      reopen(false, checkpoint);
      if (Progress kept = progressIn(storage_->records()); isOfThisLog(kept)) return kept;
    }
  } catch (const JetStreamError&) {
    throw;
  } catch (const Stopping&) {
    throw;
  } catch (const std::runtime_error&) {
    log_.repeatedWarning("the cache in the data folder", "it cannot be opened, and is made anew from JetStream");
  }

  foundCluster(jetStream, logId);
  reopen(true, checkpoint);
  const auto commit = [&](Edits edits) {
    checkpoint();
    storage_->commit(std::move(edits));
    if (const std::exception_ptr error = storage_->takeOutcome(true).value_or(nullptr)) std::rethrow_exception(error);
  };
  fetchCheckpoint(jetStream, logId, commit);
  Progress progress = progressIn(storage_->records());
  if (!fits(progress)) throw JetStreamError("the start of the cluster's log is gone, and no checkpoint stands for it");
  if (progress.position > jetStream.extent().last) {
    throw JetStreamError("the cluster's log ends before its last checkpoint, so JetStream has lost data");
  }
  return progress;
}

Storage::Figures Cache::figures() const {
  const std::lock_guard lock(mutex_);
  return storage_ ? storage_->figures() : Storage::Figures();
}

std::optional<Session> Cache::lastSession() const {
  std::uint64_t number = 0;
  if (!(std::ifstream(folder_.path() / sessionFile) >> std::hex >> number)) return std::nullopt;
  return Session{number};
}

/// If this fails, a restart only has to wait for the lease to run out.
void Cache::noteSession(Session session) const {
  std::ofstream(folder_.path() / sessionFile) << format(session) << '\n';
}

}  // namespace weir::server::cluster
