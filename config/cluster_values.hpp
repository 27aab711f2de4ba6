#pragma once

// Readers of a cluster's settings. Each throws SettingError with the cause, and never quotes a URL or a secret.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "config/settings.hpp"

namespace weir::config {

/// nats://[USER:PASSWORD@|TOKEN@]HOST[:PORT], or the same with tls://.
struct NatsUrl {
  bool tls = false;
  Address address;
  std::optional<std::string> userOrToken;
  std::optional<std::string> password;
};

NatsUrl readNatsUrl(std::string_view text);
std::vector<std::string> readNatsUrlList(std::string_view text);

std::string readClusterName(std::string_view text);
std::optional<std::string> readNodeName(std::string_view text);

/// A user's name, a password or a token, or `none`.
std::optional<std::string> readCredential(std::string_view text);

/// Refuses settings that do not go together.
void checkCluster(const Settings& settings);

}  // namespace weir::config
