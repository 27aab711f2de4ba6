#pragma once

#include <mosquitto.h>

#include <map>

#include "server/connectors/arrivals.hpp"

namespace weir::server {

/// A list of MQTT 5 properties.
class MqttProperties {
public:
  MqttProperties() = default;
  ~MqttProperties() { mosquitto_property_free_all(&list_); }
  MqttProperties(const MqttProperties&) = delete;
  MqttProperties& operator=(const MqttProperties&) = delete;

  mosquitto_property** forAdding() { return &list_; }
  [[nodiscard]] const mosquitto_property* get() const { return list_; }

private:
  mosquitto_property* list_ = nullptr;
};

/// libmosquitto's client, set up for a connector, with what its callbacks have told.
///
/// The library queues a PUBACK before it hands over the message. In threaded mode it only queues, and writes nothing
/// but in mosquitto_loop_write. So whoever makes that call decides when messages are acknowledged.
struct MqttHandle {
  enum class Session { Clean, Persistent };

  MqttHandle(const Connector& connector, MqttVersion version, Session session);

  /// Throws, with the cause, if a call of the library has failed.
  void require(int result);
  [[noreturn]] void fail(const std::string& cause) const;

  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client{nullptr, mosquitto_destroy};
  std::string broker;  ///< As errors show it.
  std::string loggedError;
  std::optional<int> connectReason;
  bool resumesSession = false;
  bool skipsRetained = false;
  std::optional<int> grantedQos;
  std::map<int, int> publishReasons;  ///< By message id.
  Arrivals arrivals;
  std::uint64_t packets = 0;      ///< That a callback has told of.
  std::exception_ptr lostPacket;  ///< Why a callback could not keep one.
};

}  // namespace weir::server
