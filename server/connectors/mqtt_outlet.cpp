// Reports as MQTT messages.

#include <fmt/core.h>
#include <mqtt_protocol.h>

#include <climits>

#include "server/connectors/mqtt_client.hpp"
#include "server/connectors/outlet.hpp"

namespace weir::server {
namespace {

using namespace std::chrono_literals;

/// Its session is clean: the bookmark says what to send again, and also after a crash, which a session would not.
class MqttOutlet : public Outlet {
public:
  MqttOutlet(Connector& connector, Bell& bell, MqttVersion& version)
      : definition_(connector.definition()),
        patience_(connector.services().settings.fetchTimeout),
        client_(connector, bell, version, MqttHandle::Session::Clean) {}

  /// A broker may hang up after a refusal, and more writing would then lose its reason. So the first goes alone.
  [[nodiscard]] std::size_t capacity() const override { return isProven_ ? 256 : 1; }

  void send(std::span<const Parcel> parcels, const Settled& settled) override {
    std::vector<std::optional<int>> ids;
    ids.reserve(parcels.size());
    for (const Parcel& parcel : parcels) ids.push_back(publish(parcel));
    for (std::size_t n = 0; n < parcels.size(); ++n) {
      const int reason = ids[n] ? awaitReason(*ids[n]) : MQTT_RC_PACKET_TOO_LARGE;
      if (reason >= MQTT_RC_UNSPECIFIED && reason != MQTT_RC_PACKET_TOO_LARGE) {
        throw std::runtime_error(
            fmt::format("the broker refuses report {}: {}", parcels[n].sequence, mosquitto_reason_string(reason)));
      }
      isProven_ |= reason < MQTT_RC_UNSPECIFIED;
      settled(parcels[n], reason == MQTT_RC_PACKET_TOO_LARGE ? "it is larger than the broker allows" : "");
    }
  }

  void idle(std::chrono::milliseconds longest) override { exchange(longest); }

private:
  void exchange(std::chrono::milliseconds longest) {
    client_.handle().arrivals = {};  // It has asked for none.
    client_.exchange(longest);
  }

  /// Returns the message's id, or none if it is too large.
  std::optional<int> publish(const Parcel& parcel) {
    MqttHandle& handle = client_.handle();
    MqttProperties properties;
    if (client_.isV5()) {
      const std::string type(mediaTypeOf(parcel.format));
      handle.require(mosquitto_property_add_string(properties.forAdding(), MQTT_PROP_CONTENT_TYPE, type.c_str()));
      for (const auto& [name, value] : parcel.labels(definition_.query)) {
        handle.require(mosquitto_property_add_string_pair(properties.forAdding(), MQTT_PROP_USER_PROPERTY, name.c_str(),
                                                          value.c_str()));
      }
    }
    const std::size_t size = parcel.text.find_last_not_of("\r\n") + 1;
    int id = 0;
    const int result = mosquitto_publish_v5(handle.client.get(), &id, definition_.topic.c_str(),
                                            static_cast<int>(std::min<std::size_t>(size, INT_MAX)), parcel.text.data(),
                                            1, definition_.retain, properties.get());
    if (result == MOSQ_ERR_OVERSIZE_PACKET || result == MOSQ_ERR_PAYLOAD_SIZE) return std::nullopt;
    handle.require(result);
    return id;
  }

  int awaitReason(int id) {
    MqttHandle& handle = client_.handle();
    const auto deadline = std::chrono::steady_clock::now() + patience_;
    while (!handle.publishReasons.contains(id)) {
      if (std::chrono::steady_clock::now() > deadline) {
        handle.fail("it took longer to acknowledge a report than the setting fetch-timeout");
      }
      try {
        exchange(1s);
      } catch (const std::runtime_error&) {
        if (!handle.publishReasons.contains(id)) throw;  // It may have come just before the end.
      }
    }
    return handle.publishReasons.extract(id).mapped();
  }

  const Definition& definition_;
  Duration patience_;
  MqttClient client_;
  bool isProven_ = false;
};

}  // namespace

std::unique_ptr<Outlet> openMqttOutlet(Connector& connector, Bell& bell, MqttVersion& version) {
  return std::make_unique<MqttOutlet>(connector, bell, version);
}

}  // namespace weir::server
