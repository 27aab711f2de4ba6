#pragma once

#include <atomic>
#include <future>
#include <mutex>
#include <thread>

#include "server/connectors/bookmark.hpp"
#include "server/connectors/status.hpp"
#include "server/connectors/waiting.hpp"
#include "server/routes/services.hpp"

namespace weir::server {

/// A source, sink or observer at work. Its thread makes one attempt after another, with growing pauses between them.
class Connector {
public:
  /// Connects, and works until it throws: Stopping to end, and anything else to be tried again.
  using Attempt = std::function<void(Connector&)>;

  /// It begins once `predecessor`, which has been told to stop, has ended, so that the two never overlap. With
  /// no attempt it only stands for one that another node runs.
  Connector(Services& services, ConnectorKey key, std::shared_ptr<const Definition> definition, Bookmark bookmark,
            Attempt attempt, std::unique_ptr<Connector> predecessor);

  /// Only then can it be destroyed on the engine's thread, for which it may be waiting.
  [[nodiscard]] bool hasEnded() const { return hasEnded_ && (!predecessor_ || predecessor_->hasEnded()); }
  void requestStop() { thread_.request_stop(); }

  [[nodiscard]] const Definition& definition() const { return *definition_; }
  [[nodiscard]] Bookmark bookmark() const;
  [[nodiscard]] Activity activity() const;
  [[nodiscard]] ConnectorStatus status() const { return {activity(), key_, definition_, clientId()}; }

  // The rest is for its attempts.

  [[nodiscard]] Services& services() const { return services_; }
  [[nodiscard]] const std::stop_token& stopToken() const { return stop_; }
  [[nodiscard]] std::string clientId() const;

  /// The authorities that it trusts; empty for those of the system.
  [[nodiscard]] std::string caFile() const;

  void setState(ConnectorState state, std::string cause = {});
  void count(const std::function<void(Activity&)>& edit);

  /// Logs it, and keeps it among the last errors.
  void noteError(const std::string& message);

  /// Counts a failure, and waits before the next try.
  void backOff(const std::string& cause);

  /// Makes the next pause short again.
  void noteProgress() { backoff_.reset(); }

  /// Blocks until the bookmark is on the disk. It holds in memory even if that fails.
  void save(const Bookmark& bookmark);

  /// The two halves of that, for a bookmark that joins another commit.
  [[nodiscard]] Registry::Update updateTo(const Bookmark& bookmark) const;
  void adopt(const Bookmark& bookmark);

  /// Whether its client id is never used again: it is deleted, has another subject, or ends with a server that saves
  /// nothing.
  [[nodiscard]] bool isDiscarded();

private:
  void work();
  void makeAttempts();
  void begin();
  void commit(std::optional<Registry::Update> bookmark);
  [[nodiscard]] bool ownsSavedBookmark() const;

  Services& services_;
  const ConnectorKey key_;
  const std::shared_ptr<const Definition> definition_;
  Attempt attempt_;
  std::unique_ptr<Connector> predecessor_;
  Backoff backoff_;
  std::stop_token stop_;
  bool hasBegun_ = false;
  std::atomic<bool> hasEnded_ = false;

  mutable std::mutex mutex_;
  Bookmark bookmark_;
  Activity activity_;

  std::jthread thread_;
};

/// Runs a task from a thread that may block.
template <typename Result>
Result resultOf(Task<Result> task) {
  const auto promise = std::make_shared<std::promise<Result>>();
  std::future<Result> future = promise->get_future();
  std::move(task).start([promise](Result result) { promise->set_value(std::move(result)); },
                        [promise](const std::exception_ptr& error) { promise->set_exception(error); });
  return future.get();
}

}  // namespace weir::server
