#include "config/table.hpp"

#include <sstream>

#include "config/access_values.hpp"
#include "config/cluster_values.hpp"
#include "config/values.hpp"

namespace weir::config {
namespace {

using Assign = decltype(Setting::assign);

constexpr std::size_t kibibyte = 1024;
constexpr std::size_t mebibyte = kibibyte << 10;
constexpr std::size_t gibibyte = kibibyte << 20;
constexpr std::size_t billion = 1'000'000'000;

template <typename Value, typename Read>
Assign plain(Value Settings::* member, Read read) {
  return [=](Settings& settings, std::string_view text, const ValueReaders&) { settings.*member = read(text); };
}

Assign count(std::size_t Settings::* member, std::size_t least, std::size_t most) {
  return plain(member, [=](std::string_view text) { return readCount(text, least, most); });
}

Assign size(std::size_t Settings::* member, std::size_t least, std::size_t most = 1024 * gibibyte) {
  return plain(member, [=](std::string_view text) { return readSize(text, least, most); });
}

Assign timeout(Duration Settings::* member, std::chrono::milliseconds least = std::chrono::milliseconds(10)) {
  return [=](Settings& settings, std::string_view text, const ValueReaders& readers) {
    const Duration value = readers.duration(text);
    if (value < least || value > std::chrono::days(365)) {
      throw SettingError("'" + std::string(text) + "' is not from " + std::to_string(least.count()) + "ms to 365d");
    }
    settings.*member = value;
  };
}

Assign durationOrNone(std::optional<Duration> Settings::* member) {
  return [=](Settings& settings, std::string_view text, const ValueReaders& readers) {
    settings.*member = text == "none" ? std::nullopt : std::optional(readers.duration(text));
  };
}

void assignLateness(Settings& settings, std::string_view text, const ValueReaders& readers) {
  settings.streamLateness = readers.duration(text);
}

void assignTimePredicate(Settings& settings, std::string_view text, const ValueReaders& readers) {
  settings.streamTimePredicate = text == "none" ? std::string() : readers.iri(text);
}

std::string readFolder(std::string_view text) {
  if (text.empty()) throw SettingError("the folder's name is empty");
  return std::string(text);
}

std::optional<std::string> readFileOrNone(std::string_view text) {
  if (text.empty()) throw SettingError("the file's name is empty");
  if (text == "none") return std::nullopt;
  return std::string(text);
}

std::vector<ContextFile> readContextFiles(std::string_view text) {
  std::vector<ContextFile> files;
  if (text == "none") return files;
  std::istringstream lines{std::string(text)};
  for (std::string line; std::getline(lines >> std::ws, line);) files.push_back(readContextFile(line));
  return files;
}

std::string readLogLevel(std::string_view text) {
  return readChoice(text, {"debug", "info", "warn", "warning", "error", "off"});
}

std::string readLogFormat(std::string_view text) {
  return readChoice(text, {"text", "json"});
}

std::string readFsync(std::string_view text) {
  return readChoice(text, {"always", "lazy"});
}

std::optional<std::size_t> readMemory(std::string_view text) {
  return text == "auto" ? std::nullopt : std::optional(readSize(text, 32 * mebibyte, 65536 * gibibyte));
}

std::string readApi(std::string_view text) {
  return readChoice(text, {"weir", "csparql"});
}

std::string readClock(std::string_view text) {
  return readChoice(text, {"auto", "event", "arrival"});
}

}  // namespace

std::string Setting::flag() const {
  return "--" + std::string(isMap() ? entryFlag : key);
}

std::string Setting::variable() const {
  std::string name = "WEIR_";
  for (const char c : key) name += c == '-' ? '_' : static_cast<char>(c - 'a' + 'A');
  return name;
}

const std::vector<Setting>& settingsTable() {
  static const std::vector<Setting> table{
      {"listen", "HOST:PORT", "127.0.0.1:8175", "The address to serve on; port 0 picks a free one",
       plain(&Settings::listen, readAddress)},
      {"data", "DIR", "./weir-data", "The folder that keeps streams, queries, reports and static data",
       plain(&Settings::data, readFolder)},
      {"memory", "", "false", "Use no data folder, and lose all state at a stop",
       plain(&Settings::memory, readBoolean)},
      {"fsync", "WHEN", "always", "always syncs each commit; lazy is faster, and a power cut may lose the last ones",
       plain(&Settings::fsync, readFsync)},
      {"log-level", "LEVEL", "info", "debug, info, warning, error or off", plain(&Settings::logLevel, readLogLevel)},
      {"log-format", "FORMAT", "text", "text, or json for one object a line",
       plain(&Settings::logFormat, readLogFormat)},
      {"parser-threads", "N", "0", "Threads that parse requests; 0 is one a core, from 2 to 8",
       count(&Settings::parserThreads, 0, 256)},
      {"json-ld-contexts", "URL=FILE", "none", "Local copies of remote JSON-LD contexts, as URL=FILE or URL/=FOLDER",
       plain(&Settings::jsonLdContexts, readContextFiles), "json-ld-context"},
      {"library", "DIR", "none", "The folder from which Tequila queries may import",
       plain(&Settings::library, readFileOrNone)},
      {"api", "NAME", "weir", "Whose routes stand at the root: weir, or csparql for the clients of C-SPARQL",
       plain(&Settings::api, readApi)},

      {"nats", "URL", "none", "The NATS servers through which this server is a node of a cluster",
       plain(&Settings::nats, readNatsUrlList), "nats"},
      {"cluster-name", "NAME", "weir", "Names the cluster's stores and subjects, so that clusters can share one NATS",
       plain(&Settings::clusterName, readClusterName)},
      {"node-name", "NAME", "auto", "This node's name in the cluster's status; auto is the host's with a random suffix",
       plain(&Settings::nodeName, readNodeName)},
      {"lease-time", "DURATION", "4s", "A node that has not renewed its lease for so long loses its queries",
       timeout(&Settings::leaseTime, std::chrono::milliseconds(500))},
      {"checkpoint-size", "SIZE", "64MiB", "How much of the cluster's log may gather before a checkpoint replaces it",
       size(&Settings::checkpointSize, 1)},
      {"nats-replicas", "N", "1", "How many NATS servers hold each of the cluster's stores, when those are created",
       count(&Settings::natsReplicas, 1, 5)},
      {"nats-user", "NAME", "none", "The user to log in to NATS as", plain(&Settings::natsUser, readCredential)},
      {"nats-password", "PASSWORD", "none", "That user's password", plain(&Settings::natsPassword, readCredential)},
      {"nats-token", "TOKEN", "none", "The token to log in to NATS with", plain(&Settings::natsToken, readCredential)},
      {"nats-credentials", "FILE", "none", "The .creds file to log in to NATS with",
       plain(&Settings::natsCredentials, readFileOrNone)},
      {"nats-ca-file", "FILE", "none", "The authorities to trust for NATS, in PEM; turns on TLS to NATS",
       plain(&Settings::natsCaFile, readFileOrNone)},
      {"nats-certificate", "FILE", "none", "The certificate to show to NATS, in PEM; turns on TLS to NATS",
       plain(&Settings::natsCertificate, readFileOrNone)},
      {"nats-key", "FILE", "none", "That certificate's private key, in PEM", plain(&Settings::natsKey, readFileOrNone)},

      {"admin-tokens", "TOKEN", "none", "Tokens that may do everything", plain(&Settings::adminTokens, readTokenList),
       "admin-token"},
      {"feed-tokens", "TOKEN", "none", "Tokens that may only feed streams and declare their progress",
       plain(&Settings::feedTokens, readTokenList), "feed-token"},
      {"read-tokens", "TOKEN", "none", "Tokens that may only look", plain(&Settings::readTokens, readTokenList),
       "read-token"},
      {"token-file", "FILE", "none", "A file of further tokens, with ROLE TOKEN on each line",
       plain(&Settings::tokenFile, readFileOrNone)},
      {"no-auth", "", "false", "Ask for no token, even on an address that is not loopback",
       plain(&Settings::noAuth, readBoolean)},
      {"tls-certificate", "FILE", "none", "The server's certificate and its chain, in PEM; turns on TLS",
       plain(&Settings::tlsCertificate, readFileOrNone)},
      {"tls-key", "FILE", "none", "The certificate's private key, in PEM", plain(&Settings::tlsKey, readFileOrNone)},
      {"allowed-origins", "ORIGIN", "none", "Other sites whose pages may use the server, such as https://example.org",
       plain(&Settings::allowedOrigins, readOriginList), "allowed-origin"},
      {"allowed-hosts", "HOST", "none", "Further names under which a server on loopback may be asked",
       plain(&Settings::allowedHosts, readHostList), "allowed-host"},

      {"allowed-urls", "URL", "auto", "What clients may have the server reach; auto is loopback if it listens there",
       plain(&Settings::allowedUrls, readUrlList), "allowed-url"},
      {"ca-file", "FILE", "none", "The authorities to trust when the server reaches out, in place of the system's",
       plain(&Settings::caFile, readFileOrNone)},
      {"fetch-timeout", "DURATION", "30s", "How long a request to another server may take",
       timeout(&Settings::fetchTimeout)},
      {"max-fetch-size", "SIZE", "64MiB", "The largest answer that is taken from another server",
       size(&Settings::maxFetchSize, 1, 2 * gibibyte)},
      {"fetch-cache-time", "DURATION", "60s", "How long a registered query or a reader keeps what it has fetched",
       timeout(&Settings::fetchCacheTime)},

      {"max-connections", "N", "10000", "The most connections at once, subscribers included",
       count(&Settings::maxConnections, 1, billion)},
      {"max-uploads-size", "SIZE", "256MiB", "The most memory for bodies that are being read or await their answer",
       size(&Settings::maxUploadsSize, 1)},
      {"upload-wait", "DURATION", "30s", "How long a body may be held back by max-uploads-size before it is refused",
       timeout(&Settings::uploadWait)},
      {"min-upload-rate", "SIZE", "1KiB", "How much of a body or WebSocket message must arrive in a second, on average",
       size(&Settings::minUploadRate, 1)},
      {"tls-handshake-timeout", "DURATION", "10s", "How long a TLS handshake may take",
       timeout(&Settings::tlsHandshakeTimeout)},

      {"max-message-size", "SIZE", "64MiB", "The largest RDF body, update or WebSocket message",
       size(&Settings::maxMessageSize, 1, 2 * gibibyte)},
      {"max-query-size", "SIZE", "1MiB", "The largest query, or other body that is neither RDF nor an update",
       size(&Settings::maxQuerySize, 1, gibibyte)},
      {"max-header-size", "SIZE", "64KiB", "The largest request header, with its URL",
       size(&Settings::maxHeaderSize, kibibyte, 16 * mebibyte)},
      {"max-depth", "N", "128", "How deep the brackets of a query or message may nest",
       count(&Settings::maxDepth, 1, 512)},
      {"max-queue-size", "SIZE", "64MiB", "How much parsed input may wait for the engine before senders are held up",
       size(&Settings::maxQueueSize, 1)},
      {"overload-timeout", "DURATION", "10s", "How long a full queue may hold up a request before it gets a 429",
       timeout(&Settings::overloadTimeout)},

      {"max-streams", "N", "10000", "The most streams", count(&Settings::maxStreams, 1, billion)},
      {"max-queries", "N", "10000", "The most registered queries", count(&Settings::maxQueries, 1, billion)},
      {"max-range-over-step", "N", "1000000", "How many times its shortest step a query's longest range may be",
       count(&Settings::maxRangeOverStep, 1, billion * billion)},
      {"max-query-memory", "SIZE", "1GiB", "The most memory that one query takes",
       size(&Settings::maxQueryMemory, mebibyte)},
      {"max-steps", "N", "100000000", "The most steps of one evaluation in Tequila or XaLib",
       count(&Settings::maxSteps, 1, billion * billion)},
      {"max-memory", "SIZE", "auto", "The server's memory at which it refuses input; auto is 3/4 of what it may use",
       plain(&Settings::maxMemory, readMemory)},
      {"query-timeout", "DURATION", "60s", "How long a one-shot query, or the WHERE of an update, may take",
       timeout(&Settings::queryTimeout)},
      {"evaluation-timeout", "DURATION", "30s", "How long one evaluation of a registered query may take",
       timeout(&Settings::evaluationTimeout)},

      {"retained-reports", "N", "1000000", "The most reports that a query retains",
       count(&Settings::retainedReports, 1, billion)},
      {"retained-reports-size", "SIZE", "64MiB", "The most memory that a query's retained reports take",
       size(&Settings::retainedReportsSize, 1)},
      {"retained-stream-size", "SIZE", "64MiB", "The most memory that a stream's retained elements take",
       size(&Settings::retainedStreamSize, 1)},
      {"idempotency-keys", "N", "10000", "How many Idempotency-Key values a stream remembers",
       count(&Settings::idempotencyKeys, 1, billion)},

      {"stream-clock", "CLOCK", "auto", "A new stream's clock: event, arrival, or auto to let its first element decide",
       plain(&Settings::streamClock, readClock)},
      {"stream-time-predicate", "IRI", "none", "The predicate that gives a new stream's elements their time",
       assignTimePredicate},
      {"stream-lateness", "DURATION", "0s", "How long a new stream waits for elements out of order", assignLateness},
      {"stream-idle", "DURATION", "none", "The silence after which a new event stream advances with the wall clock",
       durationOrNone(&Settings::streamIdle)},
      {"stream-max-ahead", "DURATION", "24h", "How far past the server's clock a new stream's elements may be",
       durationOrNone(&Settings::streamMaxAhead)},
      {"stream-retention", "DURATION", "none", "How long a new stream retains its elements",
       durationOrNone(&Settings::streamRetention)},

      {"idle-timeout", "DURATION", "60s", "How long an HTTP connection may be silent or stalled",
       timeout(&Settings::idleTimeout)},
      {"subscriber-timeout", "DURATION", "2m", "How long a WebSocket or event stream may be unresponsive",
       timeout(&Settings::subscriberTimeout)},
      {"keep-alive-interval", "DURATION", "15s", "The silence after which an event stream gets a comment",
       timeout(&Settings::keepAliveInterval)},
  };
  return table;
}

}  // namespace weir::config
