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
  StreamClient(const HttpUrl& url, const Credentials& credentials);

  FeedCounts feed(std::string_view trig);
  void complete(Instant through);

private:
  /// Repeats a request that was turned away with a 429, and so had no effect.
  HttpReply post(std::string_view target, std::string_view contentType, std::string_view body);

  HttpClient http_;
  std::string path_;
};

}  // namespace weir
