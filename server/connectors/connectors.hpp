#pragma once

#include <map>
#include <memory>

#include "server/connectors/activities.hpp"
#include "server/connectors/bookmark.hpp"
#include "server/routes/services.hpp"

namespace weir::server {

class Connector;

/// All sources, sinks and observers. It keeps one at work for each definition in the registry or the configuration
/// file. It lives on the engine's thread, and a change is saved, or undone, with the engine's next commit.
class Connectors {
public:
  /// Throws UsageError for a bad table in the configuration file.
  explicit Connectors(Services& services);
  ~Connectors();

  void start();

  /// Once the engine's thread has ended.
  void stop();

  /// Returns whether it is new. Throws InputError, and ConflictError for one from the configuration file.
  bool put(const ConnectorKey& key, Definition definition);

  /// Throws NotFoundError and ConflictError.
  void remove(const ConnectorKey& key);

  /// For whoever deletes a query. One that is replaced keeps its observers.
  void removeObserversOf(const std::string& query);

  /// Throws NotFoundError.
  [[nodiscard]] ConnectorStatus status(const ConnectorKey& key) const;
  [[nodiscard]] std::vector<ConnectorStatus> statuses(ConnectorKind kind, const std::string* query = nullptr) const;

  // These are for a node of a cluster. Only one node's connectors are working, and the others show what it tells them.

  void followRegistry();
  void setWorking(bool isWorking);
  [[nodiscard]] std::string describeActivities() const;
  void adoptActivities(std::string_view described) { elsewhere_ = decodeActivities(described); }

private:
  void launch(const ConnectorKey& key, Definition definition);
  void retire(const ConnectorKey& key);
  void requireNotDeclared(const ConnectorKey& key) const;
  [[nodiscard]] Bookmark bookmarkFor(const ConnectorKey& key, const Definition& definition);
  [[nodiscard]] std::optional<QueryStatus> findQuery(const std::string& name) const;

  Services& services_;
  std::map<ConnectorKey, Definition> declared_;
  std::map<ConnectorKey, std::unique_ptr<Connector>> working_;
  std::map<ConnectorKey, std::unique_ptr<Connector>> retired_;
  bool isWorking_;
  Activities elsewhere_;
};

}  // namespace weir::server
