#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "config/settings.hpp"
#include "server/outbound/allow_list.hpp"

namespace weir::server {

/// The other server gave no answer, or one that is too large.
class FetchError : public HttpError {
public:
  explicit FetchError(const std::string& detail) : HttpError(Status::BadGateway, detail) {}
};

struct Fetch {
  std::string url;
  std::vector<Header> headers;      ///< They go only to the first URL's origin, apart from Accept and Content-Type.
  std::optional<std::string> body;  ///< With one it is a POST, which follows only a 307 or 308.
};

struct Fetched {
  unsigned status = 0;
  std::string url;              ///< After redirects.
  std::vector<Header> headers;  ///< Names are in lower case.
  std::string body;

  [[nodiscard]] bool isOk() const { return status / 100 == 2; }
  [[nodiscard]] std::optional<std::string> header(std::string_view lowerCaseName) const;
};

/// Makes HTTP requests, all on one thread of its own, within the allow-list and the limits on time and size.
class Fetcher {
public:
  /// Gets an answer of any status, or else InputError for a bad URL, HttpError for one that is not allowed,
  /// FetchError or Stopping. It must be quick, and must not throw.
  using Done = std::function<void(Fetched, std::exception_ptr)>;

  explicit Fetcher(const config::Settings& settings);
  ~Fetcher();

  AllowList& allowList() { return allowList_; }

  /// For any thread. `done` is called on the fetcher's thread, or at once if that has stopped.
  void start(Fetch fetch, Done done);

  /// Blocks, and throws what `start` would give.
  Fetched fetch(Fetch fetch);

  /// Ends all requests with Stopping, and joins the thread.
  void stop();

private:
  class Loop;

  AllowList allowList_;
  std::unique_ptr<Loop> loop_;
};

}  // namespace weir::server
