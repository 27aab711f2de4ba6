#include "server/routes/bodies.hpp"

#include "engine/mapping/mapping.hpp"
#include "engine/rdf/encoding.hpp"
#include "grammar/input_error.hpp"
#include "grammar/iri.hpp"
#include "server/http/media.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

[[noreturn]] void refuseType(const ContentType& type, const std::string& expected) {
  throw HttpError(Status::UnsupportedMediaType, "expected " + expected + ", not " + quote(type.mediaType));
}

ReadOptions withoutSyntax(const Call& call, const ContentType& type, const Services& services) {
  return {.charset = type.charset,
          .base = baseOf(call.parameters),
          .maxDepth = services.settings.maxDepth,
          .jsonLdContexts = services.jsonLdContexts};
}

/// Such as application/senml+json.
bool isPlainJsonType(std::string_view mediaType) {
  return mediaType.ends_with("+json") && mediaType != "application/ld+json" && mediaType != "application/rdf+json";
}

}  // namespace

std::string baseOf(const Parameters& parameters) {
  const auto base = parameters.iri("base");
  if (base && !isAbsoluteIri(*base)) {
    throw InputError("the parameter 'base' must be an absolute IRI, not " + quote(*base));
  }
  return base.value_or("");
}

ReadOptions readOptionsOf(const Call& call, const Services& services) {
  const ContentType type = contentTypeOf(call.request);
  ReadOptions options = withoutSyntax(call, type, services);
  try {
    if (!type.isVague()) options.syntax = syntaxOfMediaType(type.mediaType);
  } catch (const InputError& error) {
    throw HttpError(Status::UnsupportedMediaType, error.what());
  }
  return options;
}

ReadOptions messageOptionsOf(const Call& call, const Services& services, bool hasMapping) {
  const ContentType type = contentTypeOf(call.request);
  if (!isCsvMediaType(type.mediaType) && !isPlainJsonType(type.mediaType)) return readOptionsOf(call, services);
  if (hasMapping) return withoutSyntax(call, type, services);
  throw HttpError(Status::UnsupportedMediaType, "the stream has no mapping, so it cannot take " +
                                                    quote(type.mediaType) +
                                                    "; send RDF, or set its 'mapping' with a PUT");
}

std::string takeJson(Request& request) {
  const ContentType type = contentTypeOf(request);
  if (!request.body.empty() && !type.isVague() && !type.mediaType.ends_with("+json")) {
    refuseType(type, "application/json (to feed the stream, use POST)");
  }
  return decodeText(std::move(request.body), type.charset);
}

}  // namespace weir::server
