#include "server/storage/storage.hpp"

#include <fmt/core.h>

#include <chrono>
#include <utility>

#include "engine/saved/bytes.hpp"

namespace weir::server {
namespace {

constexpr Shelf commits{RecordKind::Commit};

}  // namespace

Storage::Storage(const config::Settings& settings)
    : folder_(settings.data), syncsEachCommit_(settings.fsync == "always") {
  if (settings.memory) return;
  folder_.create();
  std::ignore = folder_.isSetUp();  // A folder of another format does not even get a lock file.
  lock_.emplace(folder_);
}

Storage::Storage(std::filesystem::path folder) : folder_(std::move(folder)), syncsEachCommit_(false) {
  folder_.create();
  lock_.emplace(folder_);
}

Storage::~Storage() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  if (thread_.joinable()) thread_.join();
}

void Storage::open(const std::function<void()>& checkpoint) {
  const bool isSetUp = folder_.isSetUp();
  writer_.emplace(folder_.database(), isSetUp ? Database::Open::Existing : Database::Open::Create);
  if (!isSetUp) writer_->createTable();
  reader_.emplace(folder_.database(), Database::Open::Existing);
  reader_->verify(checkpoint);
  reader_->read(commits, 0, [&](std::uint64_t, const std::string& bytes) {
    lastCommit_ = saved::decode<std::uint64_t>(bytes);
    return false;
  });
  if (const std::uint64_t known = lock_->lastCommit(); lastCommit_ < known) {
    throw DamagedError(fmt::format("it ends at commit {}, and has lost those up to {}", lastCommit_, known));
  }
}

void Storage::beginWriting(std::function<void()> onOutcome) {
  writer_->beginWriting(syncsEachCommit_);
  if (!folder_.hasLatestFormat()) folder_.markSetUp();  // Format 2 only adds kinds of records to format 1.
  onOutcome_ = std::move(onOutcome);
  thread_ = std::thread([this] { work(); });
}

Storage::Figures Storage::figures() const {
  const std::uint64_t bytes = isDurable() ? folder_.bytes() : 0;
  const std::lock_guard lock(mutex_);
  Figures figures = figures_;
  figures.bytes = bytes;
  return figures;
}

void Storage::submit(Job job) {
  {
    const std::lock_guard lock(mutex_);
    jobs_.push_back(std::move(job));
  }
  changed_.notify_all();
}

std::optional<std::exception_ptr> Storage::takeOutcome(bool wait) {
  std::unique_lock lock(mutex_);
  if (wait) changed_.wait(lock, [this] { return outcome_.has_value(); });
  return std::exchange(outcome_, std::nullopt);
}

void Storage::write(Job job, bool wasFull) {
  if (job.isEarly) return writer_->commit(job.edits);
  if (wasFull) writer_->makeRoom();
  job.edits.put(commits, 0, saved::encode(lastCommit_ + 1));
  writer_->commit(job.edits);
  ++lastCommit_;
  if (syncsEachCommit_) lock_->noteCommit(lastCommit_);
}

void Storage::work() {
  std::exception_ptr error;
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [this] { return stopping_ || !jobs_.empty(); });
    if (jobs_.empty()) return;
    Job job = std::move(jobs_.front());
    jobs_.pop_front();
    const bool isEarly = job.isEarly;
    const bool wasFull = figures_.isFull;
    lock.unlock();

    const auto start = std::chrono::steady_clock::now();
    try {
      if (!error) write(std::move(job), wasFull);
    } catch (const std::exception&) {
      error = std::current_exception();
    }

    lock.lock();
    figures_.commitSeconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (isEarly) continue;
    figures_.isFull = error != nullptr;
    ++(error ? figures_.failedCommits : figures_.commits);
    outcome_ = std::exchange(error, nullptr);
    lock.unlock();
    changed_.notify_all();
    onOutcome_();
    writer_->tidy();
    lock.lock();
  }
}

}  // namespace weir::server
