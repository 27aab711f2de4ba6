#include "server/runtime/engine_thread.hpp"

#include "config/values.hpp"
#include "server/runtime/engine_options.hpp"
#include "server/runtime/task.hpp"

namespace weir::server {
namespace {

using enum EngineThread::Purpose;

constexpr std::chrono::milliseconds tickInterval(5);
constexpr std::chrono::milliseconds reliefInterval(250);

/// How long other tasks may run at one checkpoint, before the one-shot query gets its turn again.
constexpr std::chrono::milliseconds longestRoom(50);

/// Sets a flag for a scope.
class Flagged {
public:
  Flagged(bool& flag, bool value) : flag_(flag), before_(std::exchange(flag, value)) {}
  ~Flagged() { flag_ = before_; }
  Flagged(const Flagged&) = delete;
  Flagged& operator=(const Flagged&) = delete;

private:
  bool& flag_;
  bool before_;
};

Access accessOf(EngineThread::Purpose purpose) {
  if (purpose == Answer) return Access::Answers;
  if (purpose == FreeQuery) return Access::Rescues;
  return purpose == Advance || purpose == Change || purpose == Free ? Access::Changes : Access::Reads;
}

}  // namespace

void EngineThread::Entrance::await_suspend(std::coroutine_handle<> task) const {
  thread->journal_.requireEngine();
  const Access access = accessOf(purpose);
  const bool runsAlone = access != Access::Reads && purpose != Advance;
  thread->jobs_.push({task, bytes, access, runsAlone, purpose == FeedPatiently});
}

Engine& EngineThread::Entrance::await_resume() const {
  if (thread->stopping_) throw Stopping();
  thread->journal_.requireEngine();
  thread->journal_.throwIfRefused();
  if (purpose != Look && purpose != Answer && purpose != Free && purpose != FreeQuery) {
    thread->journal_.requireWritable();
    if (purpose != Advance && purpose != Mark && thread->memory_.isShort()) {
      throw Overloaded("the server has reached " + config::formatSize(thread->memory_.limit()) +
                       " of memory, the setting max-memory");
    }
  }
  return thread->journal_.engine();
}

EngineThread::EngineThread(const config::Settings& settings, Journal& journal, ReportLogs& logs, Log& log)
    : settings_(settings),
      journal_(journal),
      logs_(logs),
      log_(log),
      jobs_(settings.maxQueueSize, settings.overloadTimeout),
      memory_(settings.maxMemory) {}

void EngineThread::start(std::function<void()> declare, std::function<void()> onReady,
                         std::function<void()> onFailure) {
  thread_ =
      std::thread([this, declare = std::move(declare), onReady = std::move(onReady), onFailure = std::move(onFailure)] {
        id_ = std::this_thread::get_id();
        try {
          work(declare, onReady);
        } catch (const Stopping&) {
          wasCutShort_ = true;
        } catch (const std::exception&) {
          failure_ = std::current_exception();
          interrupt();
          onFailure();
        }
        journal_.stop(!wasCutShort_ && !failure_);
        turnAway();
      });
}

void EngineThread::turnAway() {
  resumePaused();
  while (const auto task = jobs_.pop({}).task) task.resume();
}

void EngineThread::interrupt() {
  stopping_ = true;
  jobs_.close();
}

void EngineThread::stop() {
  interrupt();
  if (thread_.joinable()) thread_.join();
}

void EngineThread::work(const std::function<void()>& declare, const std::function<void()>& onReady) {
  EngineOptions options = engineOptionsOf(settings_, memory_);
  options.checkpoint = [this] { checkpoint(); };
  journal_.recover(std::move(options), {.wake = [this] { jobs_.wake(); },
                                        .turnAway = [this] { turnAway(); },
                                        .noteUnderWay = [this](std::size_t bytes) { jobs_.noteUnderWay(bytes); },
                                        .declare = declare});
  hasRecovered_ = true;
  onReady();
  while (!stopping_) {
    if (const auto job = jobs_.pop(hasWorkAside_ ? Clock::time_point() : nextTick_, journal_.isWaitedFor()); job.task) {
      journal_.run(job.task, job.access);
    } else if (hasWorkAside_) {
      nextTick_ = {};  // Work that was put aside gets all the time that no task wants.
    }
    afterTask(false);
    if (journal_.mustRollBack()) journal_.rollBack();
  }
}

/// A query that was cut short by the stop counts as failed, which must not be saved.
void EngineThread::afterTask(bool isInsideAnswer) {
  if (wasCutShort_) return;
  journal_.step(isInsideAnswer);
  if (stopping_ || Clock::now() < nextTick_ || journal_.mustRollBack()) return;
  tick();
  resumePaused();
  nextTick_ = Clock::now() + tickInterval;
  if (!wasCutShort_) journal_.step(isInsideAnswer);
}

void EngineThread::tick() {
  try {
    watchMemory();
    hasWorkAside_ = false;
    // Reports that cannot be saved would only be undone.
    if (journal_.health() == Journal::Health::CannotWrite) return;
    hasWorkAside_ = journal_.tick();
    if (afterTick_) afterTick_(journal_.engine());
  } catch (const std::exception& error) {
    if (!stopping_) log_.error(std::string("the engine failed between requests: ") + error.what());
  }
}

void EngineThread::resumePaused() {
  for (const std::coroutine_handle<> task : std::exchange(paused_, {})) task.resume();
}

void EngineThread::watchMemory() {
  const bool isShort = memory_.isShort();
  if (std::exchange(wasShortOfMemory_, isShort) != isShort) {
    isShort ? log_.warning("memory has reached the setting max-memory, so input is refused and less is retained")
            : log_.info("memory is below the setting max-memory again");
  }
  if (!isShort || Clock::now() < nextRelief_) return;
  if (!journal_.engine().relieveMemory()) logs_.shed();
  nextRelief_ = Clock::now() + reliefInterval;
}

Report EngineThread::answer(const ast::Query& query, std::vector<ast::Warning>& warnings,
                            const RemoteAnswers* answers) {
  const Flagged room(makesRoom_, true);
  return journal_.engine().answer(query, wallClock(), &warnings, answers);
}

void EngineThread::checkpoint() {
  if (stopping_) {
    wasCutShort_ |= !makesRoom_;
    throw Stopping();
  }
  if (!makesRoom_) return;
  const Flagged inside(makesRoom_, false);
  const Clock::time_point end = Clock::now() + longestRoom;
  for (bool more = true; more && !journal_.mustRollBack();) {
    const auto job = jobs_.popCompanion();
    if (job.task) journal_.run(job.task, job.access);
    afterTask(true);
    more = job.task && Clock::now() < end;
  }
  if (journal_.mustRollBack()) journal_.requireWritable();
}

}  // namespace weir::server
