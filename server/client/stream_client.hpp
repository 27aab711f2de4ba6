#pragma once

#include <cstdint>
#include <string_view>

#include "engine/stream/instant.hpp"
#include "server/client/http_client.hpp"

namespace weir {

struct FeedCounts {
  std::uint64_t elements = 0;
  std::uint64_t triples = 0;
  std::uint64_t late = 0;
};

/// Feeds one stream of a Weir server. A refusal is a std::runtime_error with the server's reason.
class StreamClient {
public:
  /// Throws InputError unless the URL is a stream's.
  explicit StreamClient(std::string_view url) : StreamClient(parseHttpUrl(url)) {}

  FeedCounts feed(std::string_view trig);
  void complete(Instant through);

private:
  explicit StreamClient(const HttpUrl& url);

  HttpClient http_;
  std::string path_;
};

}  // namespace weir
