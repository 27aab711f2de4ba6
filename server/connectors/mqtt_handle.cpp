#include "server/connectors/mqtt_handle.hpp"

#include <fmt/core.h>
#include <mqtt_protocol.h>
#include <netdb.h>
#include <openssl/x509.h>

#include "server/http/text.hpp"

namespace weir::server {
namespace {

/// No exception may pass through the library.
template <typename Note>
void tell(void* self, const Note& note) noexcept {
  MqttHandle& handle = *static_cast<MqttHandle*>(self);
  ++handle.packets;
  try {
    note(handle);
  } catch (const std::exception&) {
    handle.lostPacket = std::current_exception();
  }
}

void onConnect(mosquitto* /*client*/, void* self, int reason, int flags) {
  tell(self, [&](MqttHandle& handle) {
    handle.connectReason = reason;
    handle.resumesSession = (flags & 1) != 0;
  });
}

void onSubscribe(mosquitto* /*client*/, void* self, int /*id*/, int count, const int* granted) {
  tell(self, [&](MqttHandle& handle) { handle.grantedQos = count > 0 ? *granted : MQTT_RC_UNSPECIFIED; });
}

void onPublish(mosquitto* /*client*/, void* self, int id, int reason, const mosquitto_property* /*properties*/) {
  tell(self, [&](MqttHandle& handle) { handle.publishReasons[id] = reason; });
}

void onMessage(mosquitto* /*client*/, void* self, const mosquitto_message* message) {
  tell(self, [&](MqttHandle& handle) {
    if (message->retain && handle.skipsRetained && handle.resumesSession) return;
    const auto size = static_cast<std::size_t>(message->payloadlen);
    handle.arrivals.add(size == 0 ? std::string() : std::string(static_cast<const char*>(message->payload), size));
    handle.arrivals.topics.emplace_back(message->topic);
  });
}

void onLog(mosquitto* /*client*/, void* self, int level, const char* text) {
  tell(self, [&](MqttHandle& handle) {
    if (level == MOSQ_LOG_ERR && handle.loggedError.empty()) handle.loggedError = text;
  });
}

/// Left to itself, OpenSSL would wait for a passphrase from the terminal.
int refusePassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) {
  return -1;
}

const char* orNull(const std::string& text) {
  return text.empty() ? nullptr : text.c_str();
}

void secure(MqttHandle& handle, const Connector& connector) {
  const Definition& definition = connector.definition();
  const std::string caFile = connector.caFile();
  if (caFile.empty()) handle.require(mosquitto_int_option(handle.client.get(), MOSQ_OPT_TLS_USE_OS_CERTS, 1));
  // The library wants a file or a folder here, even beside the system's authorities.
  const char* systemFolder = caFile.empty() ? X509_get_default_cert_dir() : nullptr;
  if (mosquitto_tls_set(handle.client.get(), orNull(caFile), systemFolder, orNull(definition.certificateFile),
                        orNull(definition.keyFile), refusePassphrase) != MOSQ_ERR_SUCCESS) {
    handle.fail("a file of certificates, or the key, cannot be read");
  }
}

}  // namespace

MqttHandle::MqttHandle(const Connector& connector, MqttVersion version, Session session)
    : broker(quote(connector.definition().url.shown())) {
  static const int initialised = mosquitto_lib_init();
  require(initialised);
  client.reset(mosquitto_new(connector.clientId().c_str(), session == Session::Clean, this));
  if (!client) require(MOSQ_ERR_ERRNO);
  mosquitto* const own = client.get();
  require(mosquitto_threaded_set(own, true));
  require(mosquitto_int_option(own, MOSQ_OPT_PROTOCOL_VERSION,
                               version == MqttVersion::V5 ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311));
  require(mosquitto_int_option(own, MOSQ_OPT_TCP_NODELAY, 1));
  // A commit can hold only the messages that the broker sends without waiting, which by default are 20.
  require(mosquitto_int_option(own, MOSQ_OPT_RECEIVE_MAXIMUM, 2 * Arrivals::mostMessages));
  const Definition& definition = connector.definition();
  require(mosquitto_username_pw_set(own, orNull(definition.user), orNull(definition.password)));
  if (definition.isSecure()) {
    secure(*this, connector);
    mosquitto_log_callback_set(own, onLog);  // Only its log says why TLS has failed.
  }
  mosquitto_connect_with_flags_callback_set(own, onConnect);
  mosquitto_subscribe_callback_set(own, onSubscribe);
  mosquitto_publish_v5_callback_set(own, onPublish);
  mosquitto_message_callback_set(own, onMessage);
}

void MqttHandle::require(int result) {
  const int systemError = errno;
  if (result == MOSQ_ERR_SUCCESS) return;
  if (!loggedError.empty()) fail("TLS has failed: " + loggedError);
  if (result == MOSQ_ERR_EAI) fail(gai_strerror(systemError));
  if (result == MOSQ_ERR_ERRNO) fail(std::generic_category().message(systemError));
  if (result == MOSQ_ERR_KEEPALIVE || result == MOSQ_ERR_NO_CONN) fail("it has stopped answering");
  fail(mosquitto_strerror(result));
}

void MqttHandle::fail(const std::string& cause) const {
  throw std::runtime_error(fmt::format("no connection to {}: {}", broker, cause));
}

}  // namespace weir::server
