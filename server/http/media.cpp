#include "server/http/media.hpp"

#include <charconv>

#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr int exactMatch = 2;

std::string mediaTypeIn(std::string_view field) {
  return lowerCase(trimmed(field.substr(0, field.find(';'))));
}

int exactnessOf(std::string_view pattern, std::string_view mediaType) {
  if (pattern == mediaType) return exactMatch;
  if (pattern == "*/*" || pattern == "*") return 0;
  return pattern.ends_with("/*") && mediaType.starts_with(pattern.substr(0, pattern.size() - 1)) ? 1 : -1;
}

}  // namespace

std::string parameterIn(std::string_view field, std::string_view name) {
  for (const std::string_view part : split(field, ';')) {
    const std::size_t equals = part.find('=');
    if (equals == std::string_view::npos || lowerCase(trimmed(part.substr(0, equals))) != name) continue;
    std::string value(trimmed(part.substr(equals + 1)));
    std::erase(value, '"');
    return value;
  }
  return {};
}

bool ContentType::isVague() const {
  return mediaType.empty() || mediaType == "text/plain" || mediaType == "application/x-www-form-urlencoded" ||
         mediaType == "application/json" || mediaType == "application/octet-stream";
}

ContentType contentTypeOf(const Request& request) {
  const std::string field = request.header("content-type").value_or("");
  return {mediaTypeIn(field), parameterIn(field, "charset")};
}

Accept::Accept(const Request& request) {
  const std::string header = request.header("accept").value_or("");
  for (const std::string_view field : split(header, ',')) {
    Range range{mediaTypeIn(field)};
    const std::string weight = parameterIn(field, "q");
    std::from_chars(weight.data(), weight.data() + weight.size(), range.weight);
    // RFC 9110 §12.4.2 allows 0 to 1. Anything else, NaN too, counts as if no weight were given.
    if (!(range.weight >= 0 && range.weight <= 1)) range.weight = 1;
    if (!range.pattern.empty()) ranges_.push_back(std::move(range));
  }
  if (ranges_.empty()) ranges_.push_back({"*/*"});
}

Accept::Preference Accept::preferenceFor(std::string_view mediaType) const {
  Preference preference;
  for (const Range& range : ranges_) {
    const int exactness = exactnessOf(range.pattern, mediaType);
    if (exactness > preference.exactness) preference = {range.weight, exactness};
  }
  return preference;
}

bool Accept::names(std::string_view mediaType) const {
  const Preference preference = preferenceFor(mediaType);
  return preference.exactness == exactMatch && preference.weight > 0;
}

}  // namespace weir::server
