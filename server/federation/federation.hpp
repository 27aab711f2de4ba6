#pragma once

#include <set>

#include "server/federation/context_cache.hpp"
#include "server/routes/services.hpp"
#include "server/runtime/task.hpp"

namespace weir::server {

/// Fetches what queries, updates and readers need from other servers. No thread waits for a query or an update.
class Federation {
public:
  using Work = std::function<void(Engine&, const RemoteAnswers&)>;

  explicit Federation(Services& services);

  std::shared_ptr<const ContextMap> withRemoteContexts(std::shared_ptr<const ContextMap>&& local) {
    return contexts_.behind(local);
  }

  /// Enters the engine and runs `work`, again after each time that it throws AnswersNeeded. It starts on a worker and
  /// ends on the engine's thread, with the number of runs.
  Task<std::size_t> withAnswers(Purpose purpose, std::size_t bytes, Work work);

private:
  /// Ends on a worker.
  Task<std::vector<RemoteAnswer>> fetchAll(std::vector<RemoteRequest> requests);

  [[nodiscard]] bool mayWait() const;
  void renewDue(Engine& engine);
  Task<RemoteFault> renew(RemoteRequest request);

  Services& services_;
  ContextCache contexts_;

  // These are for the engine's thread.
  std::set<RemoteRequest> renewing_;
  bool hasTicked_ = false;
};

}  // namespace weir::server
