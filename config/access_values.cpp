#include "config/access_values.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/settings.hpp"

namespace weir::config {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::size_t shortestToken = 16;

std::string inLowerCase(std::string_view text) {
  std::string lower;
  for (const char c : text) lower += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string readOrigin(std::string_view text) {
  if (text == "*" || text == "null") return std::string(text);
  std::string origin = canonicalOrigin(text.substr(0, text.size() - (text.ends_with('/') ? 1 : 0)));
  const std::size_t mark = origin.find("://");
  if (mark == npos || !isAlphanumericOr("+-.", origin.substr(0, mark)) || hostOf(origin.substr(mark + 3)).empty()) {
    throw SettingError(
        fmt::format("'{}' is not an origin, such as https://example.org or http://localhost:3000", text));
  }
  return origin;
}

std::string readHost(std::string_view text) {
  std::string host = text == "*" ? "*" : hostOf(text);
  if (host.empty()) throw SettingError(fmt::format("'{}' is not a host, such as weir.example.org", text));
  return host;
}

std::string readAllowedUrl(std::string_view text) {
  if (text == "auto" || text == "loopback") return std::string(text);
  const std::size_t mark = text.find("://");
  const std::string scheme = inLowerCase(text.substr(0, mark));
  const auto isScheme = [&](std::string_view plain) { return scheme == plain || scheme == std::string(plain) + 's'; };
  if (mark == npos || !(isScheme("http") || isScheme("ws") || isScheme("mqtt")) || text.find_first_of("?#* ") != npos ||
      hostOf(text.substr(mark + 3, text.find('/', mark + 3) - mark - 3)).empty()) {
    throw SettingError("an entry is auto, loopback, or an http, ws or mqtt URL such as https://example.org/data/");
  }
  return std::string(text);
}

}  // namespace

bool isAlphanumericOr(std::string_view others, std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [others](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || others.find(c) != npos;
  });
}

std::vector<std::string> readList(std::string_view text, std::string (*readEntry)(std::string_view)) {
  std::vector<std::string> entries;
  if (text == "none" || text == "none\n") return entries;
  while (!text.empty()) {
    std::string_view entry = text.substr(0, text.find_first_of(",\n"));
    text.remove_prefix(std::min(entry.size() + 1, text.size()));
    entry.remove_prefix(std::min(entry.find_first_not_of(" \t"), entry.size()));
    entries.push_back(readEntry(entry.substr(0, entry.find_last_not_of(" \t\r") + 1)));
  }
  return entries;
}

bool hasTokenSyntax(std::string_view text) {
  return isAlphanumericOr("-._~+/", text.substr(0, text.find_last_not_of('=') + 1));
}

std::string readToken(std::string_view text) {
  if (text.size() < shortestToken || !hasTokenSyntax(text)) {
    throw SettingError(fmt::format(
        "a token must have at least {} characters, of letters, digits and -._~+/; 'openssl rand -hex 32' makes one",
        shortestToken));
  }
  return std::string(text);
}

std::vector<std::string> readTokenList(std::string_view text) {
  return readList(text, readToken);
}

std::string canonicalOrigin(std::string_view text) {
  std::string origin = inLowerCase(text);
  if ((origin.starts_with("http://") && origin.ends_with(":80")) ||
      (origin.starts_with("https://") && origin.ends_with(":443"))) {
    origin.erase(origin.rfind(':'));
  }
  return origin;
}

std::vector<std::string> readOriginList(std::string_view text) {
  return readList(text, readOrigin);
}

std::string hostOf(std::string_view authority) {
  const std::size_t colon = authority.ends_with(']') ? npos : authority.rfind(':');
  if (colon != npos && authority.find_first_not_of("0123456789", colon + 1) != npos) return {};
  std::string_view host = authority.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (host.ends_with('.')) host.remove_suffix(1);
  return isAlphanumericOr(bracketed ? ":." : "-._", host) ? inLowerCase(host) : std::string();
}

std::vector<std::string> readHostList(std::string_view text) {
  return readList(text, readHost);
}

std::vector<std::string> readUrlList(std::string_view text) {
  return readList(text, readAllowedUrl);
}

}  // namespace weir::config
