#pragma once

#include <curl/curl.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "server/outbound/fetcher.hpp"

namespace weir::server {

/// One fetch. It follows redirects itself, so that each is checked against the allow-list.
class Transfer {
public:
  Transfer(Fetch fetch, Fetcher::Done done, const config::Settings& settings, const AllowList& allowList);

  /// The handle of its next request, or null if it has ended with an error.
  CURL* prepare();

  /// Returns false if there is a redirect to follow.
  bool finish(CURLcode result);

  void fail(const std::exception_ptr& error) { done_({}, error); }

private:
  void setOptions();
  void addHeader(const Header& header);
  [[nodiscard]] std::string causeOf(CURLcode result) const;
  static std::size_t receive(const char* bytes, std::size_t size, std::size_t count, void* self) noexcept;

  Fetch fetch_;
  Fetcher::Done done_;
  const config::Settings& settings_;
  const AllowList& allowList_;
  std::chrono::steady_clock::time_point deadline_;
  std::optional<Url> first_;
  std::optional<Url> current_;
  int redirects_ = 0;
  std::string body_;
  std::array<char, CURL_ERROR_SIZE> error_{};
  std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers_{nullptr, curl_slist_free_all};
  std::unique_ptr<CURL, void (*)(CURL*)> handle_{nullptr, curl_easy_cleanup};
};

}  // namespace weir::server
