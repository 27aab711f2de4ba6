// A topic filter that feeds a stream.

#include <fmt/core.h>
#include <mqtt_protocol.h>

#include "server/connectors/attempts.hpp"
#include "server/connectors/mqtt_client.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

using namespace std::chrono_literals;

/// It subscribes even in a resumed session, which a broker that crashed may have saved without its subscription.
void subscribe(const Connector& connector, const MqttClient& client) {
  MqttHandle& handle = client.handle();
  const std::string& filter = connector.definition().topic;
  handle.require(mosquitto_subscribe_v5(handle.client.get(), nullptr, filter.c_str(), 1,
                                        client.isV5() ? MQTT_SUB_OPT_SEND_RETAIN_NEW : 0, nullptr));
  if (const std::string former = connector.bookmark().series; !former.empty() && former != filter) {
    handle.require(mosquitto_unsubscribe(handle.client.get(), nullptr, former.c_str()));
  }
}

void noteSubscribed(Connector& connector, int grantedQos) {
  const std::string& filter = connector.definition().topic;
  if (grantedQos >= MQTT_RC_UNSPECIFIED) {
    throw std::runtime_error(
        fmt::format("the broker refuses the filter {}: {}", quote(filter), mosquitto_reason_string(grantedQos)));
  }
  if (grantedQos == 0) connector.noteError("the broker grants only QoS 0, so messages can be lost");
  if (Bookmark bookmark = connector.bookmark(); bookmark.series != filter) {
    bookmark.series = filter;
    connector.save(bookmark);
  }
  connector.setState(ConnectorState::Running);
}

}  // namespace

void receiveFromBroker(Connector& connector, MqttVersion& version) {
  Bell bell(connector.stopToken());
  MqttClient client(connector, bell, version, MqttHandle::Session::Persistent);
  MqttHandle& handle = client.handle();
  subscribe(connector, client);
  try {
    while (true) {
      client.exchange(5s);
      feedArrivals(connector, std::exchange(handle.arrivals, {}), Numbering::None);
      if (const auto qos = std::exchange(handle.grantedQos, {})) noteSubscribed(connector, *qos);
    }
  } catch (const Stopping&) {
    if (connector.isDiscarded()) client.endSession();
    throw;
  }
}

}  // namespace weir::server
