#include "server/connectors/connectors.hpp"

#include "grammar/input_error.hpp"
#include "server/commands/commands.hpp"
#include "server/connectors/attempts.hpp"
#include "server/http/text.hpp"
#include "server/results/series.hpp"

namespace weir::server {
namespace {

using enum ConnectorKind;

/// A broker would cut off each of the two in turn, and a sink would wipe out a source's session.
void requireOwnClientId(const Definition& definition, const ConnectorKey& otherKey, const Definition& other) {
  if (definition.clientId.empty() || definition.clientId != other.clientId) return;
  if (definition.url.host != other.url.host || definition.url.port != other.url.port) return;
  throw InputError("the 'clientId' is that of " + otherKey.describe() + "; each needs its own");
}

std::map<ConnectorKey, Definition> declarationsIn(const config::Settings& settings) {
  std::map<ConnectorKey, Definition> declared;
  for (const config::Declaration& declaration : settings.declarations) {
    const ConnectorKey key{declaration.section == "sources" ? Source : Sink, {}, declaration.name};
    if (declaration.section != key.section()) continue;
    try {
      if (key.name.empty() || !isPrintable(key.name)) throw InputError("a name is text without control characters");
      Definition definition = readDefinition(key.kind, declaration.json, Author::Operator);
      for (const auto& [otherKey, other] : declared) requireOwnClientId(definition, otherKey, other);
      declared.emplace(key, std::move(definition));
    } catch (const InputError& error) {
      throw UsageError(declaration.place + ": " + error.what());
    }
  }
  return declared;
}

/// Secrets are no part of it, so that they can be changed.
std::string subjectOf(ConnectorKind kind, const Definition& definition) {
  return kind == Source ? definition.url.shown() + ' ' + definition.clientId : definition.query;
}

}  // namespace

Connectors::Connectors(Services& services)
    : services_(services), declared_(declarationsIn(services.settings)), isWorking_(!services.isInCluster()) {
  services.registry.whenRolledBack([this] { followRegistry(); });
}

Connectors::~Connectors() = default;

void Connectors::start() {
  for (const auto& [key, definition] : declared_) {
    if (services_.registry.erase(key.section(), key.entry())) {
      services_.log.warning(key.describe() + " is in the configuration file, which replaces the one from the API");
    }
    launch(key, definition);
  }
  followRegistry();
}

void Connectors::setWorking(bool isWorking) {
  if (std::exchange(isWorking_, isWorking) != isWorking) {
    while (!working_.empty()) retire(ConnectorKey(working_.begin()->first));
    for (const auto& [key, definition] : declared_) launch(key, definition);
  }
  followRegistry();
}

std::string Connectors::describeActivities() const {
  Activities activities;
  for (const auto& [key, connector] : working_) activities[key] = connector->activity();
  return encode(activities);
}

void Connectors::stop() {
  for (const auto& [key, connector] : working_) connector->requestStop();
  working_.clear();
  retired_.clear();
}

void Connectors::followRegistry() {
  std::map<ConnectorKey, Registry::Text> wanted;
  for (const ConnectorKind kind : {Source, Sink, Observer}) {
    for (auto& [entry, text] : services_.registry.all(ConnectorKey{kind}.section())) {
      wanted.emplace(ConnectorKey::ofEntry(kind, entry), std::move(text));
    }
  }
  std::vector<ConnectorKey> outdated;
  for (const auto& [key, connector] : working_) {
    const auto found = wanted.find(key);
    const auto bookmark = findBookmark(services_.registry, key);
    const bool isCurrent = found != wanted.end() && *found->second == connector->definition().text && bookmark &&
                           bookmark->id == connector->bookmark().id;
    if (!isCurrent && !declared_.contains(key)) outdated.push_back(key);
  }
  for (const ConnectorKey& key : outdated) retire(key);
  for (const auto& [key, text] : wanted) {
    if (working_.contains(key)) continue;
    Definition definition = readDefinition(key.kind, *text, Author::Client);
    if (key.kind == Observer) definition.query = key.query;
    launch(key, std::move(definition));
  }
}

std::optional<QueryStatus> Connectors::findQuery(const std::string& name) const {
  try {
    return services_.journal->engine().queryStatus(name);
  } catch (const NotFoundError&) {
    return std::nullopt;
  }
}

/// A new sink or observer starts with the next report.
Bookmark Connectors::bookmarkFor(const ConnectorKey& key, const Definition& definition) {
  const std::string subject = subjectOf(key.kind, definition);
  if (auto saved = findBookmark(services_.registry, key); saved && saved->subject == subject) return *std::move(saved);
  Bookmark bookmark{randomId(), subject};
  if (const auto query = key.kind == Source ? std::nullopt : findQuery(definition.query)) {
    bookmark.series = std::to_string(query->number);
    bookmark.after = query->reports;
  }
  putBookmark(services_.registry, key, bookmark);
  return bookmark;
}

void Connectors::launch(const ConnectorKey& key, Definition definition) {
  Bookmark bookmark = bookmarkFor(key, definition);
  Connector::Attempt attempt = isWorking_ ? attemptFor(key.kind, definition) : nullptr;
  auto predecessor = retired_.extract(key);
  working_[key] = std::make_unique<Connector>(services_, key, std::make_shared<const Definition>(std::move(definition)),
                                              std::move(bookmark), std::move(attempt),
                                              predecessor ? std::move(predecessor.mapped()) : nullptr);
}

void Connectors::retire(const ConnectorKey& key) {
  std::erase_if(retired_, [](const auto& each) { return each.second->hasEnded(); });
  auto leaving = working_.extract(key);
  if (!leaving) return;
  leaving.mapped()->requestStop();
  retired_.insert(std::move(leaving));
}

void Connectors::requireNotDeclared(const ConnectorKey& key) const {
  if (declared_.contains(key)) throw ConflictError(key.describe() + " is in the configuration file; change it there");
}

bool Connectors::put(const ConnectorKey& key, Definition definition) {
  requireNotDeclared(key);
  if (const auto query = key.kind == Source ? std::nullopt : findQuery(definition.query)) {
    std::ignore = definition.formatFor(*query->head);
  }
  for (const auto& [otherKey, other] : working_) {
    if (otherKey != key) requireOwnClientId(definition, otherKey, other->definition());
  }
  const Registry::Text before = services_.registry.find(key.section(), key.entry());
  if (before && *before == definition.text) return false;
  services_.registry.put(key.section(), key.entry(), definition.text);
  retire(key);
  launch(key, std::move(definition));
  return !before;
}

void Connectors::remove(const ConnectorKey& key) {
  requireNotDeclared(key);
  if (!services_.registry.erase(key.section(), key.entry())) throw NotFoundError("there is no " + key.describe());
  eraseBookmark(services_.registry, key);
  retire(key);
}

void Connectors::removeObserversOf(const std::string& query) {
  for (const ConnectorStatus& observer : statuses(Observer, &query)) remove(observer.key);
}

ConnectorStatus Connectors::status(const ConnectorKey& key) const {
  const auto found = working_.find(key);
  if (found == working_.end()) throw NotFoundError("there is no " + key.describe());
  Bookmark bookmark = found->second->bookmark();
  ConnectorStatus status = found->second->status();
  if (!isWorking_) {
    bookmark = findBookmark(services_.registry, key).value_or(bookmark);
    if (elsewhere_.contains(key)) static_cast<Activity&>(status) = elsewhere_.at(key);
  }
  const bool isSource = key.kind == Source;
  if (!bookmark.series.empty() && !(isSource && status.definition->isMqtt())) status.position = bookmark.after;
  if (const auto query = isSource ? std::nullopt : services_.logs.findQuery(status.definition->query)) {
    const std::uint64_t last = query->log->extent().last;
    status.pending = last - (bookmark.series == std::to_string(query->number) ? std::min(bookmark.after, last) : 0);
  }
  return status;
}

std::vector<ConnectorStatus> Connectors::statuses(ConnectorKind kind, const std::string* query) const {
  std::vector<ConnectorStatus> found;
  for (auto at = working_.lower_bound({kind, query ? *query : ""});
       at != working_.end() && at->first.kind == kind && (!query || at->first.query == *query); ++at) {
    found.push_back(status(at->first));
  }
  return found;
}

}  // namespace weir::server
