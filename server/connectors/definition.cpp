#include "server/connectors/definition.hpp"

#include <fmt/format.h>
#include <mosquitto.h>
#include <openssl/evp.h>

#include <algorithm>

#include "grammar/input_error.hpp"
#include "server/connectors/members.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

using enum ConnectorKind;

Url urlOf(ConnectorKind kind, const Members& members) {
  Url url(members.required("url"));
  const bool isMqtt = url.scheme.starts_with("mqtt");
  if (kind == Source && url.scheme.starts_with("http")) {
    throw InputError("a source's URL starts with mqtt://, mqtts://, ws:// or wss://");
  }
  if (kind == Sink && url.scheme.starts_with("ws")) {
    throw InputError("a sink's URL starts with mqtt://, mqtts://, http:// or https://");
  }
  if (kind == Observer && !url.scheme.starts_with("http")) {
    throw InputError("an observer's URL starts with http:// or https://; for MQTT, use a sink");
  }
  // With that port, libmosquitto would take the host for the name of a socket file.
  if (url.port == "0") throw InputError("a URL cannot have the port 0");
  if (isMqtt && (url.path != "/" || !url.query.empty())) {
    throw InputError("a broker's URL ends after its port; give the topic as the setting 'topic'");
  }
  return url;
}

std::vector<std::string_view> membersOf(ConnectorKind kind, const Definition& definition) {
  std::vector<std::string_view> names{"url", "user", "password", "passwordFile"};
  if (kind != Observer) names.emplace_back(kind == Source ? "stream" : "query");
  if (kind != Source) names.emplace_back("format");
  if (definition.isSecure()) names.emplace_back("caFile");
  if (!definition.isMqtt()) {
    names.insert(names.end(), {"token", "tokenFile"});
    return names;
  }
  names.insert(names.end(), {"topic", "clientId", "version"});
  if (kind == Sink) names.emplace_back("retain");
  if (definition.isSecure()) names.insert(names.end(), {"certificateFile", "keyFile"});
  return names;
}

std::optional<Format> formatOf(const Members& members) {
  std::vector<std::string_view> names;
  for (const ResultKind kind : {ResultKind::Solutions, ResultKind::Graph}) {
    for (const Format format : formatsFor(kind, Delivery::Continuous)) names.push_back(nameOf(format));
  }
  return formatNamed(members.choice("format", names));
}

void readMqtt(ConnectorKind kind, const Members& members, Definition& definition) {
  definition.topic = members.required("topic");
  if (kind == Source && mosquitto_sub_topic_check(definition.topic.c_str()) != MOSQ_ERR_SUCCESS) {
    throw InputError(quote(definition.topic) + " is not a topic filter: + and # stand for whole levels, and # is last");
  }
  if (kind == Sink && mosquitto_pub_topic_check(definition.topic.c_str()) != MOSQ_ERR_SUCCESS) {
    throw InputError(quote(definition.topic) + " is not a topic to publish to, which cannot hold + or #");
  }
  definition.clientId = members.text("clientId");
  if (const std::string version = members.choice("version", {"5", "3.1.1"}); !version.empty()) {
    definition.version = version == "5" ? MqttVersion::V5 : MqttVersion::V311;
  }
  definition.retain = members.flag("retain");
  definition.certificateFile = members.file("certificateFile");
  definition.keyFile = members.file("keyFile");
  if (definition.certificateFile.empty() != definition.keyFile.empty()) {
    throw InputError("the settings 'certificateFile' and 'keyFile' go together");
  }
}

void readCredentials(const Members& members, Definition& definition) {
  definition.user = members.text("user");
  definition.password = members.secret("password");
  definition.token = members.secret("token");
  if (definition.user.empty()) definition.user = definition.url.user;
  if (definition.password.empty()) definition.password = definition.url.password;
  if (!isPrintable(definition.user + definition.password)) {
    throw InputError("a user or password cannot hold control characters");
  }
  if (definition.user.empty() && !definition.password.empty()) throw InputError("a password needs a 'user'");
  if (!definition.user.empty() && !definition.token.empty()) throw InputError("give a 'token' or a 'user', not both");
}

std::string base64Of(const std::string& text) {
  std::string encoded((text.size() + 2) / 3 * 4, '\0');
  EVP_EncodeBlock(reinterpret_cast<unsigned char*>(encoded.data()), reinterpret_cast<const unsigned char*>(text.data()),
                  static_cast<int>(text.size()));
  return encoded;
}

}  // namespace

std::string Definition::bareHost() const {
  return url.host.starts_with('[') ? url.host.substr(1, url.host.size() - 2) : url.host;
}

std::string Definition::authorization() const {
  if (!token.empty()) return "Bearer " + token;
  return user.empty() ? "" : "Basic " + base64Of(user + ':' + password);
}

Format Definition::formatFor(const ReportHead& head) const {
  const auto offered = formatsFor(head.kind, Delivery::Continuous);
  if (!format) return offered.front();
  if (std::ranges::find(offered, *format) != offered.end()) return *format;
  std::vector<std::string_view> names;
  for (const Format each : offered) names.push_back(nameOf(each));
  throw InputError(fmt::format("the reports of query {} cannot be written as {}; the formats are {}",
                               quote(head.source), nameOf(*format), fmt::join(names, ", ")));
}

Definition readDefinition(ConnectorKind kind, const std::string& json, Author author) {
  const Members members(json);
  if (author == Author::Client) members.refuseFiles();
  Definition definition{urlOf(kind, members), author, members.json()};
  members.refuseAllBut(membersOf(kind, definition));
  if (kind == Source) definition.stream = members.required("stream");
  if (kind == Sink) definition.query = members.required("query");
  definition.format = formatOf(members);
  if (definition.isMqtt()) readMqtt(kind, members, definition);
  readCredentials(members, definition);
  definition.caFile = members.file("caFile");
  return definition;
}

std::string definitionOfUrl(std::string_view url) {
  return Members::jsonOf("url", url);
}

}  // namespace weir::server
