#pragma once

#include <optional>
#include <stop_token>
#include <string>

#include "config/cluster_values.hpp"
#include "server/jetstream/handles.hpp"

namespace weir::server::nats {

struct Endpoint {
  config::NatsUrl url;
  std::string certifiedHost;  ///< Whom the server's certificate must name.

  /// Without secrets.
  [[nodiscard]] std::string name() const;
};

/// Makes connections, which end at their first failure. Files are read anew for each, so they can be renewed.
class Dialer {
public:
  /// Throws UsageError for a file that is of no use.
  explicit Dialer(config::Settings settings);

  /// Throws JetStreamError with the cause.
  [[nodiscard]] ConnectionHandle dial(const Endpoint& endpoint, const std::stop_token& stop) const;

private:
  [[nodiscard]] OptionsHandle optionsFor(const Endpoint& endpoint) const;
  void setLogin(natsOptions* options, const config::NatsUrl& url) const;
  void loadFiles(natsOptions* options) const;

  config::Settings settings_;
};

}  // namespace weir::server::nats
