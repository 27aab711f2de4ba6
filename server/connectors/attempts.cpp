#include "server/connectors/attempts.hpp"

#include "server/connectors/courier.hpp"

namespace weir::server {

Connector::Attempt attemptFor(ConnectorKind kind, const Definition& definition) {
  // The version outlasts an attempt, which may find that the broker needs the older one.
  MqttVersion version = definition.version.value_or(MqttVersion::V5);
  if (kind == ConnectorKind::Source) {
    if (!definition.isMqtt()) return receiveFromWebSocket;
    return [version](Connector& connector) mutable { receiveFromBroker(connector, version); };
  }
  return [version, courier = std::make_shared<Courier>()](Connector& connector) mutable {
    courier->follow(connector);  // The query may be replaced while the broker is away.
    Bell bell(connector.stopToken());
    const auto outlet =
        connector.definition().isMqtt() ? openMqttOutlet(connector, bell, version) : openWebhook(connector, bell);
    courier->deliver(connector, *outlet, bell);
  };
}

}  // namespace weir::server
