#include "server/connectors/mqtt_client.hpp"

#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <poll.h>

namespace weir::server {
namespace {

using namespace std::chrono_literals;

constexpr int keepAliveSeconds = 60;
constexpr std::uint32_t neverExpires = 0xFFFFFFFF;

void setCorked(int socket, bool isCorked) {
  const int value = isCorked ? 1 : 0;
  setsockopt(socket, IPPROTO_TCP, TCP_CORK, &value, sizeof value);
}

/// The socket shows nothing of what OpenSSL has already taken from it.
bool hasDecryptedBytes(mosquitto* client) {
  const auto* tls = static_cast<const SSL*>(mosquitto_ssl_get(client));
  return tls != nullptr && SSL_pending(tls) > 0;
}

}  // namespace

MqttClient::MqttClient(const Connector& connector, Bell& bell, MqttVersion& version, MqttHandle::Session session)
    : bell_(bell),
      isV5_(version == MqttVersion::V5),
      handle_(std::make_shared<MqttHandle>(connector, version, session)) {
  const Definition& definition = connector.definition();
  // Under 3.1.1, each subscription brings the retained messages again.
  handle_->skipsRetained = !isV5_ && connector.bookmark().series == definition.topic;
  const bool keepsSession = isV5_ && session == MqttHandle::Session::Persistent;
  // The library's way to connect without blocking takes no properties, and tries only a name's first address.
  bell.runAside([handle = handle_, host = definition.bareHost(), port = std::stoi(definition.url.port), keepsSession] {
    MqttProperties properties;
    if (keepsSession) {
      handle->require(
          mosquitto_property_add_int32(properties.forAdding(), MQTT_PROP_SESSION_EXPIRY_INTERVAL, neverExpires));
    }
    handle->require(mosquitto_connect_bind_v5(handle->client.get(), host.c_str(), port, keepAliveSeconds, nullptr,
                                              properties.get()));
  });
  awaitAcceptance(connector, version);
}

void MqttClient::awaitAcceptance(const Connector& connector, MqttVersion& version) {
  const auto deadline = std::chrono::steady_clock::now() + connector.services().settings.fetchTimeout;
  const std::optional<int>& reason = handle_->connectReason;
  try {
    while (!reason && std::chrono::steady_clock::now() < deadline) exchange(100ms);
  } catch (const Stopping&) {
    throw;
  } catch (const std::exception&) {
    if (reason.value_or(0) == 0) throw;
  }
  if (!reason) handle_->fail("it took longer to answer than the setting fetch-timeout");
  if (*reason == 0) return;
  const bool refusesVersion =
      *reason == CONNACK_REFUSED_PROTOCOL_VERSION || *reason == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;
  if (refusesVersion && !connector.definition().version) version = isV5_ ? MqttVersion::V311 : MqttVersion::V5;
  handle_->fail(std::string("the broker refuses: ") + (*reason >= MQTT_RC_UNSPECIFIED
                                                           ? mosquitto_reason_string(*reason)
                                                           : mosquitto_connack_string(*reason)));
}

void MqttClient::exchange(std::chrono::milliseconds longest) {
  if (!handle_->arrivals.messages.empty()) return;
  mosquitto* const client = handle_->client.get();
  write();
  const short events = POLLIN | POLLRDHUP | (mosquitto_want_write(client) ? POLLOUT : 0);
  const short ready = bell_.wait(hasDecryptedBytes(client) ? 0ms : longest, mosquitto_socket(client), events);
  const std::uint64_t before = handle_->packets;
  read();
  // The library takes a connection that is closed during the TLS handshake for one that is slow.
  if ((ready & (POLLRDHUP | POLLHUP)) != 0 && !handle_->connectReason && handle_->packets == before) {
    handle_->require(MOSQ_ERR_CONN_LOST);
  }
  if (handle_->arrivals.messages.empty()) handle_->require(mosquitto_loop_misc(client));
}

void MqttClient::write() {
  mosquitto* const client = handle_->client.get();
  const int socket = mosquitto_socket(client);
  if (socket < 0) handle_->require(MOSQ_ERR_NO_CONN);
  if (!mosquitto_want_write(client)) return;
  setCorked(socket, true);  // The library writes each packet by itself.
  handle_->require(mosquitto_loop_write(client, 1));
  setCorked(mosquitto_socket(client), false);
}

void MqttClient::read() {
  mosquitto* const client = handle_->client.get();
  for (bool mayHaveMore = true; mayHaveMore && !handle_->arrivals.isFull();) {
    const std::uint64_t before = handle_->packets;
    handle_->require(mosquitto_loop_read(client, 1));
    if (handle_->lostPacket) std::rethrow_exception(handle_->lostPacket);
    mayHaveMore = handle_->packets != before;
  }
}

void MqttClient::endSession() {
  MqttProperties properties;
  if (!isV5_ || mosquitto_property_add_int32(properties.forAdding(), MQTT_PROP_SESSION_EXPIRY_INTERVAL, 0) != 0) return;
  mosquitto_disconnect_v5(handle_->client.get(), MQTT_RC_NORMAL_DISCONNECTION, properties.get());
  mosquitto_loop_write(handle_->client.get(), 1);
}

}  // namespace weir::server
