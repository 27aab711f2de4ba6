#pragma once

#include <atomic>
#include <string>

#include "server/jetstream/api.hpp"

namespace weir::server::nats {

/// What a cluster's stores are called in NATS.
struct Names {
  explicit Names(const std::string& cluster);

  Stream log;
  Stream checkpoints;
  Stream leases;       ///< Its subject is what comes before a key.
  std::string pushes;  ///< Where JetStream repeats each message that the log has stored.
};

struct OpenedLog {
  std::string id;
  bool hasFragileReplicas = false;
};

/// Makes the stores that are missing, and checks those that are there.
class Stores {
public:
  Stores(Link& link, const Names& names, std::size_t replicas, Log& log)
      : link_(link), api_(link), names_(names), replicas_(replicas), log_(log) {}

  OpenedLog open();

private:
  OpenedLog openOnce(Clock::time_point deadline);
  std::string agreeOnId(Clock::time_point deadline);

  /// The stream's configuration, if it exists.
  std::optional<nlohmann::json> find(const Stream& stream, Clock::time_point deadline);
  nlohmann::json create(const Stream& stream, nlohmann::json wanted, Clock::time_point deadline);
  nlohmann::json ensure(const Stream& stream, const nlohmann::json& wanted, Clock::time_point deadline);
  void warnOfReplicas(const Stream& stream, const nlohmann::json& configuration);

  Link& link_;
  Api api_;
  const Names& names_;
  std::size_t replicas_;
  Log& log_;
  std::atomic<bool> hasOpened_ = false;
};

}  // namespace weir::server::nats
