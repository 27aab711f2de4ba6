#include "server/client/http_url.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cstdint>

#include "grammar/input_error.hpp"
#include "grammar/iri.hpp"

namespace weir {
namespace {

bool isPort(std::string_view text) {
  std::uint16_t port = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), port);
  return error == std::errc() && end == text.end() && port != 0;
}

}  // namespace

HttpUrl parseHttpUrl(std::string_view text) {
  const bool secure = text.starts_with("https://");
  const std::string_view scheme = secure ? "https://" : "http://";
  const std::size_t mark = text.find('?');  // What follows may be a token.
  const std::string_view shown = mark == std::string_view::npos ? text : text.substr(0, mark + 1);
  const auto refusal = [shown](std::string_view cause) { return InputError(fmt::format("'{}' {}", shown, cause)); };
  if (!text.starts_with(scheme)) throw refusal("does not start with http:// or https://");
  if (!hasOnlyIriCharacters(text) || text.find_first_of("?#") != std::string_view::npos) {
    throw refusal("holds a character that must be percent-encoded");
  }
  const std::string_view rest = text.substr(scheme.size());
  const std::string_view authority = rest.substr(0, rest.find('/'));
  const std::size_t colon = authority.ends_with(']') ? std::string_view::npos : authority.rfind(':');
  std::string_view host = authority.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  const std::string_view defaultPort = secure ? "443" : "80";
  const std::string_view port = colon == std::string_view::npos ? defaultPort : authority.substr(colon + 1);
  if (host.empty() || host.find('@') != std::string_view::npos || !isPort(port))
    throw refusal("has no valid HOST:PORT");
  return {std::string(authority), std::string(host), std::string(port), std::string(rest.substr(authority.size())),
          secure};
}

}  // namespace weir
