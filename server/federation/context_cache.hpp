#pragma once

#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>

#include "engine/rdf/json/context_map.hpp"
#include "server/federation/exchange.hpp"

namespace weir::server {

/// The JSON-LD contexts that have been fetched. A reader waits only for the first copy of each: one that has expired
/// is used while the next is on its way, and for as long as that fails. Thread-safe. The fetcher must stop first.
class ContextCache {
public:
  /// `mayWait` tells whether the calling thread may block.
  ContextCache(Fetcher& fetcher, const config::Settings& settings, std::function<bool()> mayWait)
      : fetcher_(fetcher), settings_(settings), mayWait_(std::move(mayWait)) {}

  /// A map with the local copies, which may be null, and with this cache for all other URLs.
  std::shared_ptr<const ContextMap> behind(const std::shared_ptr<const ContextMap>& local);

private:
  using Clock = std::chrono::steady_clock;
  using Context = std::shared_ptr<const jsonld::RemoteContext>;

  struct Entry {
    Context context;
    Context unchecked;  ///< The newest copy, until a reader has parsed it.
    std::size_t bytes = 0;
    std::exception_ptr error;
    bool failedSlowly = false;  ///< Then readers get the error again, and do not all wait for the next.
    bool isFetching = false;
    Clock::time_point expires;
    Clock::time_point lastUse;
  };

  Context find(const std::string& url);
  void start(const std::shared_ptr<Entry>& entry, const std::string& url, bool followsLink);
  void finish(Entry& entry, FetchOutcome outcome, Clock::time_point started);
  void makeRoom();

  Fetcher& fetcher_;
  const config::Settings& settings_;
  std::function<bool()> mayWait_;
  std::mutex mutex_;
  std::condition_variable finished_;
  std::map<std::string, std::shared_ptr<Entry>> entries_;
};

}  // namespace weir::server
