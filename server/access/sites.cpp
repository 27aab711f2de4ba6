#include "server/access/sites.hpp"

#include <arpa/inet.h>
#include <netinet/in.h>

#include <algorithm>

#include "config/access_values.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

/// Not every client honours the wildcard.
constexpr const char* exposedHeaders =
    "Allow, Location, Retry-After, WWW-Authenticate, Weir-Last-Sequence, Weir-Warnings, *";

bool lists(const std::vector<std::string>& allowed, std::string_view value) {
  return std::ranges::any_of(allowed, [value](const std::string& each) { return each == value || each == "*"; });
}

/// A whole URL as the target overrides Host (RFC 9112 §3.2.2).
std::optional<std::string> authorityOf(const Request& request) {
  const std::string& target = request.target;
  if (!target.starts_with("http://") && !target.starts_with("https://")) return request.header("host");
  const std::size_t start = target.find("//") + 2;
  return target.substr(start, target.find_first_of("/?", start) - start);
}

Response forbidden(std::string detail) {
  return problemResponse({Status::Forbidden, std::move(detail)});
}

Response preflightAnswer(const Request& request) {
  Response response = emptyResponse();
  response.headers.push_back({"Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE"});
  if (const auto asked = request.header("access-control-request-headers")) {
    response.headers.push_back({"Access-Control-Allow-Headers", *asked});
  }
  response.headers.push_back({"Access-Control-Max-Age", "600"});
  return response;
}

}  // namespace

bool isLoopbackAddress(const std::string& text) {
  constexpr unsigned loopbackNetwork = 127;
  in_addr four{};
  if (inet_pton(AF_INET, text.c_str(), &four) == 1) return ntohl(four.s_addr) >> 24 == loopbackNetwork;
  in6_addr six{};
  if (inet_pton(AF_INET6, text.c_str(), &six) != 1) return false;
  return IN6_IS_ADDR_LOOPBACK(&six) || (IN6_IS_ADDR_V4MAPPED(&six) && six.s6_addr[12] == loopbackNetwork);
}

Sites::Sites(const config::Settings& settings, bool onLoopback)
    : origins_(settings.allowedOrigins), hosts_(settings.allowedHosts), onLoopback_(onLoopback) {
  hosts_.push_back(lowerCase(settings.listen.host));
  for (const std::string& origin : origins_) {
    const std::size_t mark = origin.find("://");
    if (mark != std::string::npos) hosts_.push_back(config::hostOf(origin.substr(mark + 3)));
  }
}

/// A site can point its own name at 127.0.0.1, and its pages then count as the server's own (DNS rebinding).
bool Sites::allowsHost(std::string_view authority) const {
  if (!onLoopback_) return true;
  const std::string host = config::hostOf(authority);
  return host == "localhost" || host.ends_with(".localhost") || isLoopbackAddress(host) || lists(hosts_, host);
}

Admission Sites::admit(const Request& request) const {
  Admission admission;
  const auto authority = authorityOf(request);
  const auto origin = request.header("origin");
  const bool allowed = origin && lists(origins_, config::canonicalOrigin(*origin));
  if (!origins_.empty()) admission.headers.push_back({"Vary", "Origin"});
  if (allowed) {
    admission.headers.push_back({"Access-Control-Allow-Origin", *origin});
    admission.headers.push_back({"Access-Control-Expose-Headers", exposedHeaders});
  }

  const auto isOwn = [&](const std::string& each) {
    return authority && config::canonicalOrigin(each) ==
                            config::canonicalOrigin((request.secure ? "https://" : "http://") + *authority);
  };
  if (authority && !allowsHost(*authority)) {
    admission.answer = forbidden("the Host " + quote(*authority) +
                                 " is foreign to a server on loopback; the setting allowed-hosts can allow it");
  } else if (origin && !allowed && !isOwn(*origin)) {
    admission.answer = forbidden("the request comes from a page of another site, " + quote(*origin) +
                                 "; the setting allowed-origins can allow it");
  } else if (allowed && request.method == "OPTIONS" && request.header("access-control-request-method")) {
    admission.answer = preflightAnswer(request);
  }
  return admission;
}

}  // namespace weir::server
