#include "config/cluster_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "config/access_values.hpp"

namespace weir::config {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::uint16_t defaultNatsPort = 4222;
constexpr std::size_t longestName = 64;

/// libnats puts credentials into JSON as they are.
std::string sendable(std::string text) {
  if (text.empty()) throw SettingError("a user, password or token is empty");
  if (std::ranges::any_of(text, [](unsigned char c) { return c < ' ' || c == '"' || c == '\\'; })) {
    throw SettingError("a user, password or token cannot hold a double quote, a backslash or a control character");
  }
  return text;
}

std::string readUserInfo(std::string_view text) {
  std::string decoded;
  while (!text.empty()) {
    auto byte = static_cast<unsigned char>(text.front());
    const bool escaped = byte == '%';
    if (escaped && (text.size() < 3 || std::from_chars(&text[1], &text[1] + 2, byte, 16).ptr != &text[1] + 2)) {
      throw SettingError("a % in a URL's user, password or token is written %25");
    }
    decoded += static_cast<char>(byte);
    text.remove_prefix(escaped ? 3 : 1);
  }
  return sendable(decoded);
}

std::uint16_t portOf(std::string_view authority) {
  const std::size_t colon = authority.ends_with(']') ? npos : authority.rfind(':');
  if (colon == npos) return defaultNatsPort;
  std::uint16_t port = 0;
  std::from_chars(authority.begin() + colon + 1, authority.end(), port);
  return port;
}

std::string checkedNatsUrl(std::string_view text) {
  readNatsUrl(text);
  return std::string(text);
}

}  // namespace

NatsUrl readNatsUrl(std::string_view text) {
  const auto refusal = [] {
    return SettingError("an entry is a URL such as nats://example.org:4222 or tls://example.org:4222");
  };
  NatsUrl url{.tls = text.starts_with("tls://")};
  if (!url.tls && !text.starts_with("nats://")) throw refusal();
  text.remove_prefix(text.find("//") + 2);
  if (text.ends_with('/')) text.remove_suffix(1);
  if (const std::size_t at = text.rfind('@'); at != npos) {
    const std::size_t colon = std::min(text.find(':'), at);
    url.userOrToken = readUserInfo(text.substr(0, colon));
    if (colon < at) url.password = readUserInfo(text.substr(colon + 1, at - colon - 1));
    text.remove_prefix(at + 1);
  }
  url.address = {hostOf(text), portOf(text)};
  if (url.address.host.empty() || url.address.port == 0) throw refusal();
  return url;
}

std::vector<std::string> readNatsUrlList(std::string_view text) {
  return readList(text, checkedNatsUrl);
}

std::string readClusterName(std::string_view text) {
  if (text.size() > longestName || !isAlphanumericOr("-_", text)) {
    throw SettingError(fmt::format("'{}' is not a name of 1 to {} letters, digits, - and _", text, longestName));
  }
  return std::string(text);
}

std::optional<std::string> readNodeName(std::string_view text) {
  if (text == "auto") return std::nullopt;
  if (text.size() > longestName || !isAlphanumericOr("-_.", text)) {
    throw SettingError(fmt::format("'{}' is not a name of 1 to {} letters, digits, dots, - and _", text, longestName));
  }
  return std::string(text);
}

std::optional<std::string> readCredential(std::string_view text) {
  return text == "none" ? std::nullopt : std::optional(sendable(std::string(text)));
}

void checkCluster(const Settings& settings) {
  if (settings.nats.empty()) return;
  if (settings.memory) {
    throw SettingError("'memory' and 'nats' exclude each other, since a cluster keeps its state in JetStream");
  }
  if (settings.natsUser.has_value() != settings.natsPassword.has_value()) {
    throw SettingError("'nats-user' and 'nats-password' go together; give both");
  }
  if (settings.natsUser && settings.natsToken) {
    throw SettingError("'nats-user' and 'nats-token' exclude each other; give one of them");
  }
  if (settings.natsCertificate.has_value() != settings.natsKey.has_value()) {
    throw SettingError("'nats-certificate' and 'nats-key' go together; give both");
  }
}

}  // namespace weir::config
