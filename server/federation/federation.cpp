#include "server/federation/federation.hpp"

#include <fmt/core.h>

#include <atomic>

#include "config/values.hpp"
#include "grammar/parse.hpp"

namespace weir::server {
namespace {

constexpr std::size_t mostAtOnce = 8;
constexpr std::size_t mostRuns = 100;

/// Awaiting this makes the fetches together, and goes on on the fetcher's thread.
class Fetching {
public:
  Fetching(Fetcher& fetcher, std::span<const RemoteRequest> requests)
      : fetcher_(fetcher), requests_(requests), outcomes_(requests.size()), left_(requests.size() + 1) {}

  static bool await_ready() { return false; }

  bool await_suspend(std::coroutine_handle<> task) {
    for (std::size_t n = 0; n < requests_.size(); ++n) {
      fetcher_.start(fetchOf(requests_[n]), [this, n, task](Fetched fetched, const std::exception_ptr& error) {
        outcomes_[n] = {std::move(fetched), error};
        if (--left_ == 0) task.resume();
      });
    }
    return --left_ != 0;
  }

  static void await_resume() {}
  FetchOutcome take(std::size_t n) { return std::move(outcomes_[n]); }

private:
  Fetcher& fetcher_;
  std::span<const RemoteRequest> requests_;
  std::vector<FetchOutcome> outcomes_;
  std::atomic<std::size_t> left_;
};

/// Holds all the fetches of one request to the limits of a query.
class Gathering {
public:
  explicit Gathering(const config::Settings& settings) : settings_(settings) {}

  /// Returns whether the work is done. If not, there are requests to take.
  bool attempt(const Federation::Work& work, Engine& engine) {
    try {
      work(engine, answers_);
      return true;
    } catch (const AnswersNeeded& needed) {
      wanted_ = needed.requests();
      return false;
    } catch (const RemoteError& error) {
      if (error.fault() == RemoteFault::BadUrl) throw;
      throw HttpError(error.fault() == RemoteFault::NotAllowed ? Status::Forbidden : Status::BadGateway,
                      InputError(error.what(), error.position()).describe());
    }
  }

  /// The next few. Past a limit the rest fail as an endpoint would, which SILENT and FROM allow for.
  std::vector<RemoteRequest> takeRequests() {
    const std::string excess = describeExcess();
    std::vector<RemoteRequest> requests;
    for (; !wanted_.empty() && requests.size() < mostAtOnce; wanted_.pop_back()) {
      if (excess.empty()) {
        requests.push_back(std::move(wanted_.back()));
      } else {
        add(wanted_.back(), {.fault = RemoteFault::Failed, .error = excess});
      }
    }
    return requests;
  }

  void add(const RemoteRequest& request, RemoteAnswer answer) {
    if (answer.rows) bytes_ += answer.rows->memoryBytes();
    answers_.known[request] = std::move(answer);
  }

private:
  [[nodiscard]] std::string describeExcess() const {
    if (bytes_ > settings_.maxQueryMemory) {
      return "the answers so far take more than " + config::formatSize(settings_.maxQueryMemory) +
             ", the setting max-query-memory";
    }
    if (answers_.known.empty() || std::chrono::steady_clock::now() - start_ <= settings_.queryTimeout) return {};
    return "the answers so far took longer than " + formatDuration(settings_.queryTimeout) +
           ", the setting query-timeout";
  }

  const config::Settings& settings_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  RemoteAnswers answers_;
  std::vector<RemoteRequest> wanted_;
  std::size_t bytes_ = 0;
};

}  // namespace

Federation::Federation(Services& services)
    : services_(services), contexts_(services.fetcher, services.settings, [this] { return mayWait(); }) {
  services.engine.afterEachTick([this](Engine& engine) { renewDue(engine); });
}

Task<std::vector<RemoteAnswer>> Federation::fetchAll(std::vector<RemoteRequest> requests) {
  Fetching fetching(services_.fetcher, requests);
  co_await fetching;
  co_await services_.workers.enter();
  ReadOptions reading;
  reading.maxDepth = services_.settings.maxDepth;
  reading.jsonLdContexts = services_.jsonLdContexts;
  std::vector<RemoteAnswer> answers;
  for (std::size_t n = 0; n < requests.size(); ++n) {
    RemoteAnswer& answer = answers.emplace_back(answerOf(requests[n], fetching.take(n), reading));
    answer.expires = wallClock() + services_.settings.fetchCacheTime;
  }
  co_return answers;
}

Task<std::size_t> Federation::withAnswers(Purpose purpose, std::size_t bytes, Work work) {
  Gathering gathering(services_.settings);
  for (std::size_t run = 1; run <= mostRuns; ++run) {
    Engine& engine = co_await services_.engine.enter(purpose, bytes);
    if (gathering.attempt(work, engine)) co_return run;
    co_await services_.workers.enter();
    for (auto requests = gathering.takeRequests(); !requests.empty(); requests = gathering.takeRequests()) {
      Finishing<std::vector<RemoteAnswer>> fetching(fetchAll(requests));
      co_await fetching;
      std::vector<RemoteAnswer> answers = fetching.take();
      for (std::size_t n = 0; n < requests.size(); ++n) gathering.add(requests[n], std::move(answers[n]));
    }
  }
  throw LimitError(fmt::format("each answer from another server has led to a further request, {} times", mostRuns));
}

/// While the server starts, the engine has no work that could be held up, and the configuration may name a context.
bool Federation::mayWait() const {
  return !services_.engine.isCurrent() || !hasTicked_;
}

void Federation::renewDue(Engine& engine) {
  hasTicked_ = true;
  for (RemoteRequest& request : engine.takeDueRequests(wallClock())) {
    if (!renewing_.insert(request).second) continue;
    const auto onError = [&log = services_.log](const std::exception_ptr& error) {
      const Problem problem = problemOf(error);
      if (problem.status != Status::Unavailable) log.error("fetching for a registered query failed: " + problem.detail);
    };
    renew(std::move(request)).start([](RemoteFault /*fault*/) {}, onError);
  }
}

Task<RemoteFault> Federation::renew(RemoteRequest request) {
  Finishing<std::vector<RemoteAnswer>> fetching(fetchAll(std::vector<RemoteRequest>(1, request)));
  co_await fetching;
  const RemoteAnswer answer = std::move(fetching.take().front());
  if (answer.fault != RemoteFault::None) services_.log.repeatedWarning("fetching for a registered query", answer.error);
  // Never refused for a shortage, since the query may be waiting.
  Engine& engine = co_await services_.engine.enter();
  renewing_.erase(request);
  engine.supply(request, answer);
  if (answer.rows && services_.journal->health() == Journal::Health::Ok) co_await services_.journal->saved();
  co_return answer.fault;
}

}  // namespace weir::server
