#include "server/access/bearer.hpp"

#include "grammar/input_error.hpp"
#include "server/http/text.hpp"
#include "server/http/url.hpp"

namespace weir::server {
namespace {

std::optional<std::string> takeFromHeader(Request& request) {
  constexpr std::string_view scheme = "bearer ";
  const std::string value = request.header("authorization").value_or("");
  std::erase_if(request.headers, [](const Header& header) { return header.name == "authorization"; });
  if (lowerCase(value.substr(0, scheme.size())) != scheme) return std::nullopt;
  return std::string(trimmed(std::string_view(value).substr(scheme.size())));
}

std::string decodedIfPossible(std::string_view text) {
  try {
    return percentDecode(text);
  } catch (const InputError&) {
    return std::string(text);  // The error would quote a part of it.
  }
}

std::optional<std::string> takeFromUrl(std::string& target) {
  constexpr std::string_view prefix = "access_token=";
  const std::size_t mark = target.find('?');
  if (target.find(prefix, mark) == std::string::npos) return std::nullopt;
  std::optional<std::string> token;
  std::string rest = target.substr(0, mark + 1);
  for (const std::string_view field : split(std::string_view(target).substr(mark + 1), '&')) {
    if (field.starts_with(prefix)) {
      token = decodedIfPossible(field.substr(prefix.size()));
    } else {
      rest.append(field).append("&");
    }
  }
  rest.pop_back();
  target = std::move(rest);
  return token;
}

bool subscribes(const Request& request) {
  if (request.webSocket) return true;
  return request.method == "GET" &&
         lowerCase(request.header("accept").value_or("")).find("text/event-stream") != std::string::npos;
}

}  // namespace

std::optional<std::string> takeBearerToken(Request& request) {
  auto inHeader = takeFromHeader(request);
  auto inUrl = takeFromUrl(request.target);
  if (inHeader || !inUrl || !subscribes(request)) return inHeader;
  return inUrl;
}

}  // namespace weir::server
