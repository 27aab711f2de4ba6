#pragma once

#include <optional>
#include <string>

#include "engine/report/write.hpp"
#include "server/connectors/key.hpp"
#include "server/outbound/allow_list.hpp"

namespace weir::server {

enum class MqttVersion { V5, V311 };

/// Who has defined a connector. Only the operator may name files, and reach beyond the allow-list.
enum class Author { Client, Operator };

/// The settings of a source, a sink or an observer. An empty text stands for none.
struct Definition {
  Url url;
  Author author = Author::Client;
  std::string text;  ///< All of it as JSON, with the secrets.

  std::string stream;
  std::string query;
  std::optional<Format> format;

  std::string topic;
  std::string clientId;
  std::optional<MqttVersion> version;
  bool retain = false;

  std::string user;
  std::string password;
  std::string token;
  std::string caFile;
  std::string certificateFile;
  std::string keyFile;

  [[nodiscard]] bool isMqtt() const { return url.scheme.starts_with("mqtt"); }
  [[nodiscard]] bool isSecure() const { return url.scheme != "ws" && url.scheme.ends_with('s'); }

  /// Without the brackets of IPv6.
  [[nodiscard]] std::string bareHost() const;

  /// The value of an Authorization header; empty if it needs none.
  [[nodiscard]] std::string authorization() const;

  /// The format of a query's reports. Throws InputError if the named one cannot carry them.
  [[nodiscard]] Format formatFor(const ReportHead& head) const;
};

/// Throws InputError, which shows no secret, and HttpError if a client names a file.
Definition readDefinition(ConnectorKind kind, const std::string& json, Author author);

/// The JSON of a definition that has only a URL.
std::string definitionOfUrl(std::string_view url);

}  // namespace weir::server
