#include "server/outbound/allow_list.hpp"

#include <curl/curl.h>

#include <algorithm>
#include <array>
#include <memory>

#include "grammar/input_error.hpp"
#include "server/access/sites.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr auto defaultPorts = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"http", "80"}, {"https", "443"}, {"ws", "80"}, {"wss", "443"}, {"mqtt", "1883"}, {"mqtts", "8883"}});

std::string partOf(CURLU* url, CURLUPart part, unsigned flags = 0) {
  char* text = nullptr;
  curl_url_get(url, part, &text, flags);
  const std::unique_ptr<char, void (*)(void*)> owner(text, curl_free);
  return text ? text : "";
}

/// A name is not resolved here, since its owner could have it lead elsewhere the next time.
bool isLoopback(const std::string& host) {
  return host == "localhost" || isLoopbackAddress(host.starts_with('[') ? host.substr(1, host.size() - 2) : host);
}

/// Some servers decode a path, or cut a segment at `;`, before they resolve its dots.
bool mayClimb(const std::string& path) {
  std::string plain = lowerCase(path);
  for (const auto& [code, meaning] :
       {std::pair("%2e", "."), {"%2f", "/"}, {"%5c", "/"}, {"\\", "/"}, {"%3b", "/"}, {";", "/"}}) {
    for (std::size_t at = 0; (at = plain.find(code, at)) != std::string::npos;) {
      plain.replace(at, std::string_view(code).size(), meaning);
    }
  }
  return (plain + '/').find("/../") != std::string::npos;
}

bool isUnder(const Url& url, const Url& prefix) {
  if (url.scheme != prefix.scheme || url.host != prefix.host || url.port != prefix.port) return false;
  if (prefix.path == "/" || url.path == prefix.path) return true;
  return url.path.starts_with(prefix.path.ends_with('/') ? prefix.path : prefix.path + '/') && !mayClimb(url.path);
}

}  // namespace

Url::Url(const std::string& text) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> url(curl_url(), curl_url_cleanup);
  if (!url) throw std::bad_alloc();
  scheme = lowerCase(text.substr(0, text.find(':')));
  const auto* known = std::ranges::find(defaultPorts, scheme, [](const auto& each) { return each.first; });
  if (known == defaultPorts.end() || text.substr(scheme.size(), 3) != "://") {
    throw InputError("expected a URL that starts with http://, https://, ws://, wss://, mqtt:// or mqtts://");
  }
  if (!isPrintable(text)) throw InputError("a URL cannot hold control characters");
  if (const CURLUcode code = curl_url_set(url.get(), CURLUPART_URL, text.c_str(), CURLU_NON_SUPPORT_SCHEME)) {
    throw InputError("this URL is not valid: " + lowerCase(curl_url_strerror(code)));
  }
  curl_url_set(url.get(), CURLUPART_FRAGMENT, nullptr, 0);
  whole = partOf(url.get(), CURLUPART_URL);
  host = lowerCase(partOf(url.get(), CURLUPART_HOST));
  port = partOf(url.get(), CURLUPART_PORT);
  if (port.empty()) port = known->second;
  path = partOf(url.get(), CURLUPART_PATH);
  query = partOf(url.get(), CURLUPART_QUERY);
  user = partOf(url.get(), CURLUPART_USER, CURLU_URLDECODE);
  password = partOf(url.get(), CURLUPART_PASSWORD, CURLU_URLDECODE);
}

std::string Url::shown() const {
  const bool hasUsualPort =
      std::ranges::count(defaultPorts, std::pair<std::string_view, std::string_view>(scheme, port)) != 0;
  return scheme + "://" + host + (hasUsualPort ? "" : ':' + port) + path;
}

AllowList::AllowList(const std::vector<std::string>& entries) {
  for (const std::string& entry : entries) {
    isAuto_ |= entry == "auto";
    allowsLoopback_ |= entry == "loopback";
    if (entry != "auto" && entry != "loopback") prefixes_.emplace_back(entry);
  }
}

bool AllowList::allows(const Url& url) const {
  return (allowsLoopback_ && isLoopback(url.host)) ||
         std::ranges::any_of(prefixes_, [&](const Url& prefix) { return isUnder(url, prefix); });
}

void AllowList::require(const Url& url) const {
  if (allows(url)) return;
  throw HttpError(Status::Forbidden, quote(url.shown()) + " is not under any URL of the setting allowed-urls");
}

}  // namespace weir::server
