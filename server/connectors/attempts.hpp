#pragma once

#include "server/connectors/connector.hpp"

namespace weir::server {

void receiveFromBroker(Connector& connector, MqttVersion& version);
void receiveFromWebSocket(Connector& connector);

/// What a connector with this definition does.
Connector::Attempt attemptFor(ConnectorKind kind, const Definition& definition);

}  // namespace weir::server
