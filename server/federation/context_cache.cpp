#include "server/federation/context_cache.hpp"

#include <algorithm>

#include "engine/rdf/json/remote_context.hpp"
#include "grammar/iri.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr std::size_t mostEntries = 256;

/// A context that has never come is asked for again this soon, since messages fail without it.
constexpr std::chrono::seconds retryTime(1);

/// JSON-LD 1.1 API §9.4: a page that is not JSON may link to the context, as schema.org's does.
std::optional<std::string> alternateOf(const Fetched& fetched) {
  if (!fetched.isOk() || contentTypeOf(fetched).mediaType.ends_with("json")) return std::nullopt;
  for (const Header& header : fetched.headers) {
    if (header.name != "link") continue;
    for (const std::string_view link : split(header.value, '<')) {
      const std::size_t end = link.find('>');
      if (end == std::string_view::npos) continue;
      const std::string_view parameters = link.substr(end, link.find(',', end) - end);
      if (parameterIn(parameters, "rel") == "alternate" && parameterIn(parameters, "type") == "application/ld+json") {
        return resolveIri(fetched.url, link.substr(0, end));
      }
    }
  }
  return std::nullopt;
}

/// A fault of the other server is one of the message that names it. Stopping is not.
[[noreturn]] void throwAsInput(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const HttpError& cause) {
    throw InputError(cause.what());
  }
}

}  // namespace

std::shared_ptr<const ContextMap> ContextCache::behind(const std::shared_ptr<const ContextMap>& local) {
  auto map = local ? std::make_shared<ContextMap>(*local) : std::make_shared<ContextMap>();
  map->fetchOthersWith([this](const std::string& url) { return find(url); });
  return map;
}

ContextCache::Context ContextCache::find(const std::string& url) {
  if (!isFetchable(url)) throw InputError("only http:// and https:// URLs are fetched");
  std::unique_lock lock(mutex_);
  if (!entries_.contains(url)) {
    makeRoom();
    entries_[url] = std::make_shared<Entry>();
  }
  const std::shared_ptr<Entry> entry = entries_[url];
  entry->lastUse = Clock::now();
  if (entry->expires <= entry->lastUse && !std::exchange(entry->isFetching, true)) {
    lock.unlock();
    start(entry, urlOfIri(url), true);
    lock.lock();
  }
  if (entry->isFetching && !entry->context && !entry->unchecked && !entry->failedSlowly) {
    if (!mayWait_()) throw InputError("it has not come yet; send the message again");
    finished_.wait(lock, [&] { return !entry->isFetching; });
  }
  if (const Context newest = std::exchange(entry->unchecked, nullptr)) {
    try {
      newest->origin();
      entry->context = newest;
    } catch (const InputError& error) {
      entry->error = std::make_exception_ptr(InputError(InputError(error.what(), error.position()).describe()));
      if (!entry->context) entry->expires = std::min(entry->expires, Clock::now() + retryTime);
    }
  }
  if (!entry->context) throwAsInput(entry->error);
  return entry->context;
}

void ContextCache::start(const std::shared_ptr<Entry>& entry, const std::string& url, bool followsLink) {
  const auto done = [this, entry, followsLink, started = Clock::now()](Fetched fetched,
                                                                       const std::exception_ptr& error) {
    if (const auto alternate = followsLink ? alternateOf(fetched) : std::nullopt)
      return start(entry, *alternate, false);
    finish(*entry, {std::move(fetched), error}, started);
  };
  fetcher_.start({url, {{"Accept", "application/ld+json, application/json;q=0.9, */*;q=0.1"}}}, done);
}

void ContextCache::finish(Entry& entry, FetchOutcome outcome, Clock::time_point started) {
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  entry.expires = now + settings_.fetchCacheTime;
  try {
    if (outcome.error) std::rethrow_exception(outcome.error);
    requireSuccess(outcome.fetched);
    entry.bytes = outcome.fetched.body.size();
    entry.unchecked =
        std::make_shared<const jsonld::RemoteContext>(outcome.fetched.url, std::move(outcome.fetched.body));
  } catch (const std::exception&) {
    entry.error = std::current_exception();
    entry.failedSlowly = now - started >= std::min<Clock::duration>(retryTime, settings_.fetchTimeout);
    if (!entry.context) entry.expires = std::min(entry.expires, now + retryTime);
  }
  entry.isFetching = false;
  finished_.notify_all();
}

/// Together they are about as large as one may be.
void ContextCache::makeRoom() {
  std::size_t bytes = 0;
  for (const auto& [url, entry] : entries_) bytes += entry->bytes;
  while (entries_.size() >= mostEntries || bytes > settings_.maxFetchSize) {
    // Those that never came go first, so that messages with bad URLs cannot push out the good ones.
    const auto oldest = std::ranges::min_element(entries_, {}, [](const auto& each) {
      return std::pair(each.second->context != nullptr, each.second->lastUse);
    });
    bytes -= oldest->second->bytes;
    entries_.erase(oldest);
  }
}

}  // namespace weir::server
