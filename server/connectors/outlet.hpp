#pragma once

#include <span>

#include "server/connectors/connector.hpp"

namespace weir::server {

/// A report that is ready to go out.
struct Parcel {
  std::uint64_t queryNumber = 0;
  std::uint64_t sequence = 0;
  Format format = Format::Json;
  std::string text;

  /// What tells the receiver which report it is.
  [[nodiscard]] std::vector<Header> labels(const std::string& query) const;
};

/// Where a sink or an observer sends reports.
class Outlet {
public:
  /// Is told of each parcel in order, once it has arrived. `refusal` is empty, or says why it never can.
  using Settled = std::function<void(const Parcel&, const std::string& refusal)>;

  virtual ~Outlet() = default;

  /// How many parcels it takes at once, which is how many a crash can make it send twice.
  [[nodiscard]] virtual std::size_t capacity() const = 0;

  /// Returns when all are settled, or throws.
  virtual void send(std::span<const Parcel> parcels, const Settled& settled) = 0;

  /// Keeps the connection alive until the bell rings, or for about that long.
  virtual void idle(std::chrono::milliseconds longest) = 0;
};

std::unique_ptr<Outlet> openWebhook(Connector& connector, Bell& bell);
std::unique_ptr<Outlet> openMqttOutlet(Connector& connector, Bell& bell, MqttVersion& version);

}  // namespace weir::server
