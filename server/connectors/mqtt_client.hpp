#pragma once

#include "server/connectors/mqtt_handle.hpp"

namespace weir::server {

/// One connection to a broker, driven by a connector's thread. Its functions throw when the connection is lost.
class MqttClient {
public:
  /// Returns once the broker has accepted it. If the broker knows no MQTT 5, it changes `version` for the next try.
  MqttClient(const Connector& connector, Bell& bell, MqttVersion& version, MqttHandle::Session session);

  [[nodiscard]] MqttHandle& handle() const { return *handle_; }
  [[nodiscard]] bool isV5() const { return isV5_; }

  /// Writes what is queued, waits that long for the broker or the bell, and reads what has come. It does nothing
  /// while the handle has arrivals, since writing acknowledges them. So call it only once those taken are saved.
  void exchange(std::chrono::milliseconds longest);

  /// Asks the broker to drop the session with its queue, as far as that needs no waiting. Only MQTT 5 can.
  void endSession();

private:
  void awaitAcceptance(const Connector& connector, MqttVersion& version);
  void write();
  void read();

  Bell& bell_;
  bool isV5_;
  std::shared_ptr<MqttHandle> handle_;
};

}  // namespace weir::server
