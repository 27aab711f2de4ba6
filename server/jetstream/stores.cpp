#include "server/jetstream/stores.hpp"

#include <fmt/core.h>

#include <charconv>
#include <future>
#include <random>

#include "server/runtime/log.hpp"

namespace weir::server::nats {
namespace {

using namespace std::chrono_literals;
using nlohmann::json;

constexpr unsigned currentFormat = 1;
constexpr std::string_view beforeFormat = "weir cluster format ";
constexpr std::string_view beforeId = ", id ";
constexpr const char* nextIdKey = "=next-log-id";  // No caller's key has a '='.

// JetStream drops requests for a stream that is being made, so it is better to ask again soon.
constexpr auto infoTime = 500ms;
constexpr auto retryPause = 50ms;

std::string randomId() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random());
}

JetStreamError foreign(const Stream& stream) {
  return JetStreamError(
      fmt::format("JetStream has a stream {} that Weir has not made; choose another cluster-name", stream.name));
}

std::string idOf(const Stream& log, const json& configuration) {
  const std::string description = configuration.value("description", "");
  if (!description.starts_with(beforeFormat)) throw foreign(log);
  unsigned format = 0;
  const std::string_view rest =
      std::from_chars(description.data() + beforeFormat.size(), description.data() + description.size(), format).ptr;
  if (format > currentFormat) {
    throw JetStreamError(fmt::format("the stream {} has cluster format {}, and this Weir knows format {}; upgrade it",
                                     log.name, format, currentFormat));
  }
  if (format == 0 || !rest.starts_with(beforeId) || rest == beforeId) throw foreign(log);
  return std::string(rest.substr(beforeId.size()));
}

/// An operator may have edited the stream. A limit that drops old messages would lose state without a word.
void requireIntact(const Stream& stream, const json& wanted, const json& found) {
  const auto refuse = [&](std::string_view key) {
    throw JetStreamError(fmt::format("the stream {} has {} = {}, with which Weir cannot work", stream.name, key,
                                     found.value(key, json()).dump()));
  };
  for (const char* key : {"subjects", "retention", "discard", "max_age", "max_msgs_per_subject", "allow_direct"}) {
    if (wanted.contains(key) && found.value(key, json()) != wanted[key]) refuse(key);
  }
}

json streamOn(const std::string& subjects, const std::string& description) {
  return {{"description", description}, {"subjects", json::array({subjects})},
          {"storage", "file"},          {"retention", "limits"},
          {"discard", "new"},           {"max_age", 0},
          {"max_msgs_per_subject", -1}};
}

json logStream(const Names& names, const std::string& id) {
  json stream = streamOn(names.log.subject, fmt::format("{}{}{}{}", beforeFormat, currentFormat, beforeId, id));
  stream["allow_direct"] = true;
  stream["republish"] = {{"src", names.log.subject}, {"dest", names.pushes}};
  return stream;
}

/// As NATS' clients lay out a key-value bucket, except that messages may be deleted.
json leasesStream(const Names& names) {
  json stream = streamOn(names.leases.subject + '>', "weir cluster leases");
  stream.update({{"max_msgs_per_subject", 1}, {"allow_rollup_hdrs", true}});
  return stream;
}

}  // namespace

Names::Names(const std::string& cluster)
    : log{cluster + "-log", "weir." + cluster + ".log"},
      checkpoints{cluster + "-checkpoints", "weir." + cluster + ".checkpoints"},
      leases{"KV_" + cluster + "-leases", "$KV." + cluster + "-leases."},
      pushes("weir." + cluster + ".stored") {}

OpenedLog Stores::open() {
  const Clock::time_point deadline = callDeadline();
  link_.await(deadline - infoTime);
  while (true) {
    try {
      return openOnce(deadline);
    } catch (const NoAnswer&) {
      if (Clock::now() + infoTime > deadline) throw;
    } catch (const Refusal& refusal) {
      // Not all servers learn of a new stream at once.
      if (refusal.code() != ErrorCode::NoStream || Clock::now() + infoTime > deadline) throw;
    }
    std::this_thread::sleep_for(retryPause);
  }
}

OpenedLog Stores::openOnce(Clock::time_point deadline) {
  std::optional<json> log = find(names_.log, deadline);
  if (log) idOf(names_.log, *log);  // Nothing is made beside a log that is not Weir's.

  // Each new stream holds an election, which takes up to a second.
  auto checkpointsMade = std::async(std::launch::async, [&] {
    return ensure(names_.checkpoints, streamOn(names_.checkpoints.subject, "weir cluster checkpoints"), deadline);
  });
  const json leases = ensure(names_.leases, leasesStream(names_), deadline);
  if (!log) log = create(names_.log, logStream(names_, agreeOnId(deadline)), deadline);
  const json checkpoints = checkpointsMade.get();
  const std::string id = idOf(names_.log, *log);
  requireIntact(names_.log, logStream(names_, id), *log);
  // Or else a log that is made anew would get the same id.
  api_.removeLast(names_.leases, names_.leases.subject + nextIdKey, deadline);
  if (!hasOpened_.exchange(true)) {
    warnOfReplicas(names_.log, *log);
    warnOfReplicas(names_.leases, leases);
    warnOfReplicas(names_.checkpoints, checkpoints);
    if (hasFragileReplicas(*log)) {
      log_.warning("NATS is older than 2.10, and its replicas may come to differ when a server stalls; upgrade it");
    }
  }
  return {id, hasFragileReplicas(*log)};
}

/// A cluster of NATS servers may grant two requests that create a stream at once, so they must not differ.
std::string Stores::agreeOnId(Clock::time_point deadline) {
  const std::string subject = names_.leases.subject + nextIdKey;
  try {
    std::string id = randomId();
    api_.publish(names_.leases, subject, id, 0, deadline);
    return id;
  } catch (const Refusal& refusal) {
    if (refusal.code() != ErrorCode::WrongLastSequence) throw;
  }
  const auto agreed = api_.message(names_.leases, {{"last_by_subj", subject}}, deadline);
  if (!agreed) throw NoAnswer(fmt::format("another node is making the stream {}", names_.log.name));
  return agreed->bytes;
}

std::optional<json> Stores::find(const Stream& stream, Clock::time_point deadline) {
  try {
    return api_.info(stream, std::min(deadline, Clock::now() + infoTime)).value("config", json::object());
  } catch (const Refusal& refusal) {
    if (refusal.code() != ErrorCode::NoStream) throw;
    return std::nullopt;
  }
}

json Stores::create(const Stream& stream, json wanted, Clock::time_point deadline) {
  wanted.update({{"name", stream.name}, {"num_replicas", replicas_}});
  try {
    api_.create(stream, wanted, std::min(deadline, Clock::now() + infoTime));
  } catch (const Refusal& refusal) {
    if (refusal.code() != ErrorCode::NameInUse) throw;
  }
  std::optional<json> found = find(stream, deadline);
  if (!found) throw NoAnswer(fmt::format("JetStream has not finished making the stream {}", stream.name));
  return std::move(*found);
}

json Stores::ensure(const Stream& stream, const json& wanted, Clock::time_point deadline) {
  std::optional<json> found = find(stream, deadline);
  if (!found) found = create(stream, wanted, deadline);
  if (found->value("description", "") != wanted.value("description", "")) throw foreign(stream);
  requireIntact(stream, wanted, *found);
  return std::move(*found);
}

void Stores::warnOfReplicas(const Stream& stream, const json& configuration) {
  const auto replicas = configuration.value("num_replicas", std::size_t{1});
  if (replicas == replicas_) return;
  log_.warning(
      fmt::format("nats-replicas is {0}, but the stream {1} was made with {2}; to change it, run "
                  "'nats stream edit {1} --replicas {0}'",
                  replicas_, stream.name, replicas));
}

}  // namespace weir::server::nats
