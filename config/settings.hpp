#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace weir::config {

/// An unknown setting or a bad value.
class SettingError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

using Duration = std::chrono::nanoseconds;

struct Address {
  std::string host;  ///< A name or a number; IPv6 without its brackets.
  std::uint16_t port = 0;

  bool operator==(const Address&) const = default;
};

/// HOST:PORT, as it stands in a URL.
std::string formatAddress(const Address& address);

/// The local copy of a remote JSON-LD context, or a folder of them for all URLs that start with `url`.
struct ContextFile {
  std::string url;
  std::string path;

  bool operator==(const ContextFile&) const = default;
};

/// A table of the configuration file such as [sources.plant], which holds what a PUT to /sources/plant would.
struct Declaration {
  std::string section;  ///< streams, sources or sinks
  std::string name;
  std::string json;
  std::string place;  ///< The file, line and column, for errors.

  bool operator==(const Declaration&) const = default;
};

/// The meanings and the defaults are in table.cpp.
struct Settings {
  Address listen;
  std::string data;
  bool memory = false;
  std::string fsync;
  std::string logLevel;
  std::string logFormat;
  std::size_t parserThreads = 0;
  std::vector<ContextFile> jsonLdContexts;
  std::optional<std::string> library;
  std::string api;
  std::vector<Declaration> declarations;

  std::vector<std::string> nats;  ///< With any, the server is a node of a cluster.
  std::string clusterName;
  std::optional<std::string> nodeName;
  Duration leaseTime{};
  std::size_t checkpointSize = 0;
  std::size_t natsReplicas = 0;
  std::optional<std::string> natsUser;
  std::optional<std::string> natsPassword;
  std::optional<std::string> natsToken;
  std::optional<std::string> natsCredentials;
  std::optional<std::string> natsCaFile;
  std::optional<std::string> natsCertificate;
  std::optional<std::string> natsKey;

  std::vector<std::string> adminTokens;
  std::vector<std::string> feedTokens;
  std::vector<std::string> readTokens;
  std::optional<std::string> tokenFile;
  bool noAuth = false;
  std::optional<std::string> tlsCertificate;
  std::optional<std::string> tlsKey;
  std::vector<std::string> allowedOrigins;
  std::vector<std::string> allowedHosts;

  std::vector<std::string> allowedUrls;  ///< Or the words `auto` and `loopback`.
  std::optional<std::string> caFile;
  Duration fetchTimeout{};
  std::size_t maxFetchSize = 0;
  Duration fetchCacheTime{};

  std::size_t maxConnections = 0;
  std::size_t maxUploadsSize = 0;
  Duration uploadWait{};
  std::size_t minUploadRate = 0;
  Duration tlsHandshakeTimeout{};

  std::size_t maxMessageSize = 0;
  std::size_t maxQuerySize = 0;
  std::size_t maxHeaderSize = 0;
  std::size_t maxDepth = 0;
  std::size_t maxQueueSize = 0;
  Duration overloadTimeout{};

  std::size_t maxStreams = 0;
  std::size_t maxQueries = 0;
  std::size_t maxRangeOverStep = 0;
  std::size_t maxQueryMemory = 0;
  std::size_t maxSteps = 0;
  std::optional<std::size_t> maxMemory;
  Duration queryTimeout{};
  Duration evaluationTimeout{};

  std::size_t retainedReports = 0;
  std::size_t retainedReportsSize = 0;
  std::size_t retainedStreamSize = 0;
  std::size_t idempotencyKeys = 0;

  std::string streamClock;
  std::string streamTimePredicate;
  Duration streamLateness{};
  std::optional<Duration> streamIdle;
  std::optional<Duration> streamMaxAhead;
  std::optional<Duration> streamRetention;

  Duration idleTimeout{};
  Duration subscriberTimeout{};
  Duration keepAliveInterval{};

  [[nodiscard]] bool hasTokens() const {
    return !adminTokens.empty() || !feedTokens.empty() || !readTokens.empty() || tokenFile;
  }

  bool operator==(const Settings&) const = default;
};

}  // namespace weir::config
