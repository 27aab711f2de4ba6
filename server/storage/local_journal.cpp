#include "server/storage/local_journal.hpp"

#include "server/runtime/clock.hpp"

namespace weir::server {
namespace {

constexpr std::chrono::milliseconds probeInterval(250);
constexpr std::size_t probeBytes = std::size_t{256} << 10;

}  // namespace

LocalJournal::LocalJournal(const config::Settings& settings, ReportLogs& logs, IdempotencyKeys& keys,
                           Registry& registry, Log& log)
    : storage_(settings), logs_(logs), keys_(keys), registry_(registry), log_(log) {}

void LocalJournal::conclude(std::uint64_t /*ticket*/) {
  if (resumesWith_) std::rethrow_exception(resumesWith_);
}

LocalJournal::Saving LocalJournal::deliver(std::shared_ptr<const Input> input, InputOutcome& outcome) {
  outcome = applyInput(*input, wallClock(), *engine_, keys_, registry_);
  const bool isRefused = outcome.outcomes.size() == 1 && !input->bookmark &&
                         std::holds_alternative<std::exception_ptr>(outcome.outcomes.front());
  return isRefused || outcome.progressError ? Saving{this, false} : saved();
}

bool LocalJournal::tick() {
  engine_->tick(wallClock());
  return engine_->resume();
}

LocalJournal::Saving LocalJournal::published() {
  const bool isAhead = logs_.hasNews() || (flight_ && !flight_->isProbe);
  return {this, storage_.isDurable() && isAhead};
}

void LocalJournal::recover(EngineOptions options, Hooks hooks) {
  options_ = std::move(options);
  if (storage_.isDurable()) {
    openFolder(std::move(hooks.wake));
  } else {
    engine_.emplace(options_, logs_);
  }
  hooks.declare();
}

void LocalJournal::openFolder(std::function<void()> wake) {
  try {
    storage_.open(options_.checkpoint);
    options_.records = &storage_.records();
    options_.onLargeMessage = [this](const std::string& stream) { writeEarly(stream); };
    restoreEngine();
    logs_.restore(*engine_, storage_.records());
    storage_.beginWriting(std::move(wake));
  } catch (const DamagedError& error) {
    throw storage_.folder().damage(error.what());
  } catch (const StorageError& error) {
    throw std::runtime_error("cannot use the data folder " + storage_.folder().path().string() + ": " + error.what());
  }
}

void LocalJournal::restoreEngine() {
  engine_.emplace(options_, logs_);
  engine_->restore(wallClock());
  keys_.restore(storage_.records());
  registry_.restore(storage_.records());
}

void LocalJournal::step(bool /*isInsideAnswer*/) {
  if (!storage_.isDurable()) return ReportLogs::publish(logs_.takeNews(*engine_, nullptr));
  if (flight_) {
    const auto outcome = storage_.takeOutcome(false);
    if (!outcome) return;
    endCommit(*outcome);
  }
  if (mustRollBack_) return;
  if (!next_.empty() || (logs_.hasNews() && !isFull_)) {
    beginCommit();
  } else if (isFull_ && std::chrono::steady_clock::now() >= nextProbe_) {
    beginProbe();
  }
}

/// Lets the disk work while the queries do. During a commit it is busy anyway.
void LocalJournal::writeEarly(const std::string& stream) {
  if (flight_ || mustRollBack_) return;
  try {
    Edits edits;
    engine_->takeEarlyEdits(stream, edits);
    if (!edits.list().empty()) storage_.writeEarly(std::move(edits));
  } catch (const std::exception&) {
    noteFailure(std::current_exception());
  }
}

void LocalJournal::beginCommit() {
  flight_ = Flight{std::exchange(next_, {})};
  try {
    Edits edits = keys_.takeEdits();
    registry_.takeEdits(edits);
    engine_->takeEdits(edits);
    flight_->news = logs_.takeNews(*engine_, &edits);
    storage_.commit(std::move(edits));
  } catch (const std::exception&) {
    endCommit(std::current_exception());
  }
}

/// Rolling back is costly, so changes are refused until a write of no consequence has gone through.
void LocalJournal::beginProbe() {
  constexpr Shelf probe{RecordKind::Commit, 1};
  Edits edits;
  edits.put(probe, 0, std::string(probeBytes, 'p'));
  edits.eraseThrough(probe);
  storage_.commit(std::move(edits));
  flight_ = Flight{.isProbe = true};
}

void LocalJournal::endCommit(const std::exception_ptr& error) {
  Flight flight = *std::exchange(flight_, std::nullopt);
  nextProbe_ = std::chrono::steady_clock::now() + probeInterval;
  if (flight.isProbe) {
    if (!error && isFull_.exchange(false)) log_.info("the data folder can be written again");
  } else if (error) {
    noteFailure(error);
    next_.insert(next_.begin(), flight.tasks.begin(), flight.tasks.end());
  } else {
    engine_->noteSaved();
    ReportLogs::publish(flight.news);
    resume(flight.tasks, nullptr);
  }
}

void LocalJournal::noteFailure(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const std::exception& cause) {
    cause_ = cause.what();
  }
  mustRollBack_ = true;
  if (!isFull_.exchange(true)) log_.error("cannot write to the data folder, so changes are refused: " + cause_);
}

void LocalJournal::requireWritable() const {
  if (isFull_) throw StorageError("the server cannot write to its data folder: " + cause_ + ". Nothing was changed");
}

void LocalJournal::rollBack() {
  logs_.discardNews("the server cannot write to its data folder");
  restoreEngine();
  mustRollBack_ = false;
  registry_.noteRolledBack();
  try {
    requireWritable();
  } catch (const StorageError&) {
    resume(std::exchange(next_, {}), std::current_exception());
  }
}

void LocalJournal::resume(const Tasks& tasks, std::exception_ptr error) {
  resumesWith_ = std::move(error);
  for (const std::coroutine_handle<> task : tasks) task.resume();
  resumesWith_ = nullptr;
}

void LocalJournal::stop(bool isWhole) {
  if (flight_) endCommit(*storage_.takeOutcome(true));
  if (isWhole && storage_.isDurable() && !mustRollBack_ && (!next_.empty() || logs_.hasNews())) beginCommit();
  if (flight_) endCommit(*storage_.takeOutcome(true));
  resume(std::exchange(next_, {}), std::make_exception_ptr(Stopping()));
}

}  // namespace weir::server
