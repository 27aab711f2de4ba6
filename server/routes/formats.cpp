#include "server/routes/formats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "server/http/media.hpp"
#include "server/http/problem.hpp"

namespace weir::server {
namespace {

constexpr std::string_view jsonLines = "application/x-ndjson";

bool isJson(Format format) {
  return format == Format::Json || format == Format::JsonLd || format == Format::RdfJson;
}

/// The general types by which clients also ask for a format.
std::vector<std::string_view> aliasesOf(Format format, Delivery delivery) {
  if (isJson(format) && delivery == Delivery::Continuous) return {"application/json", jsonLines};
  if (isJson(format)) return {"application/json"};
  if (format == Format::Xml || format == Format::RdfXml) return {"application/xml", "text/xml"};
  if (format == Format::NTriples || format == Format::NQuads) return {"text/plain"};
  return {};
}

Accept::Preference preferenceFor(const Accept& accept, Format format, Delivery delivery) {
  Accept::Preference best = accept.preferenceFor(mediaTypeOf(format));
  // A browser names application/xml and takes anything, and RDF/XML cannot carry every graph.
  if (format == Format::RdfXml && best.weight > 0) return best;
  for (const std::string_view alias : aliasesOf(format, delivery)) {
    if (accept.names(alias)) best = std::max(best, accept.preferenceFor(alias));
  }
  return best;
}

std::vector<std::string_view> listOf(std::span<const Format> formats, std::string_view (*describe)(Format)) {
  std::vector<std::string_view> list;
  for (const Format format : formats) list.push_back(describe(format));
  return list;
}

}  // namespace

std::optional<Format> namedFormat(const Call& call, std::span<const Format> offered) {
  const auto name = call.parameters.text("format");
  if (!name) return std::nullopt;
  const auto names = listOf(offered, nameOf);
  if (const auto format = formatNamed(*name); format && std::ranges::find(offered, *format) == offered.end()) {
    throw HttpError(Status::NotAcceptable,
                    fmt::format("this cannot be written as {}; the formats are {}", *name, fmt::join(names, ", ")));
  }
  return formatNamed(*call.parameters.choice("format", names));
}

Format negotiateFormat(const Call& call, std::span<const Format> offered, Delivery delivery) {
  if (const auto named = namedFormat(call, offered)) return *named;
  const Accept accept(call.request);
  const auto preference = [&](Format format) { return preferenceFor(accept, format, delivery); };
  const Format best = *std::ranges::max_element(offered, {}, preference);
  if (preference(best).weight > 0) return best;
  throw HttpError(Status::NotAcceptable, fmt::format("Accept allows none of the types that this can be written in: {}",
                                                     fmt::join(listOf(offered, mediaTypeOf), ", ")));
}

Response formattedResponse(Format format, Delivery delivery, std::string body) {
  const bool lines = isJson(format) && delivery == Delivery::Continuous;
  Response response = makeResponse(Status::Ok, lines ? jsonLines : mediaTypeOf(format), std::move(body));
  response.headers.push_back({"Vary", "Accept"});
  return response;
}

}  // namespace weir::server
