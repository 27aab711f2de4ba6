#include "server/routes/bodies.hpp"

#include "config/values.hpp"
#include "engine/rdf/encoding.hpp"
#include "grammar/iri.hpp"
#include "grammar/parse.hpp"
#include "server/http/media.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

[[noreturn]] void refuseType(const ContentType& type, const std::string& expected) {
  throw HttpError(Status::UnsupportedMediaType, "expected " + expected + ", not " + quote(type.mediaType));
}

/// curl labels every body as a form. A real one starts with a field's name and `=`, as no query does.
bool isForm(const ContentType& type, std::string_view body) {
  const std::size_t end = body.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.");
  return type.isVague() && end != std::string_view::npos && body[end] == '=';
}

std::string takeQueryBytes(Call& call, const ContentType& type) {
  std::string body = std::move(call.request.body);
  if (isForm(type, body)) call.parameters.add(std::exchange(body, {}));
  if (type.mediaType == "application/sparql-update" || call.parameters.has("update")) {
    throw InputError("SPARQL Update is not supported yet; change the static data through /graphs");
  }
  if (!type.isVague() && type.mediaType != "application/sparql-query") refuseType(type, "application/sparql-query");

  auto parameter = call.parameters.text("query");
  if (parameter && !body.empty()) throw InputError("there is a query both in the body and in the parameter 'query'");
  if (!parameter && body.empty()) throw InputError("there is no query in the body or in the parameter 'query'");
  return parameter ? std::move(*parameter) : std::move(body);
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
  ReadOptions options{.charset = type.charset,
                      .base = baseOf(call.parameters),
                      .maxDepth = services.settings.maxDepth,
                      .jsonLdContexts = services.jsonLdContexts};
  try {
    if (!type.isVague()) options.syntax = syntaxOfMediaType(type.mediaType);
  } catch (const InputError& error) {
    throw HttpError(Status::UnsupportedMediaType, error.what());
  }
  return options;
}

std::string takeJson(Request& request) {
  const ContentType type = contentTypeOf(request);
  if (!request.body.empty() && !type.isVague() && !type.mediaType.ends_with("+json")) {
    refuseType(type, "application/json (to feed the stream, use POST)");
  }
  return decodeText(std::move(request.body), type.charset);
}

ParsedQuery takeQuery(Call& call, const config::Settings& settings) {
  const ContentType type = contentTypeOf(call.request);
  std::string bytes = takeQueryBytes(call, type);
  if (const auto language = call.parameters.text("language"); language && lowerCase(*language) != "sparql") {
    throw InputError("the language " + quote(*language) + " is not supported; 'sparql' covers all its stream dialects");
  }
  if (bytes.size() > settings.maxQuerySize) {
    throw HttpError(Status::ContentTooLarge, "the query is larger than " + config::formatSize(settings.maxQuerySize) +
                                                 ", the setting max-query-size");
  }
  ParsedQuery query{decodeText(std::move(bytes), type.charset)};
  query.tree = parseQuery(query.text, {.base = baseOf(call.parameters), .maxDepth = settings.maxDepth});
  return query;
}

InputError withExcerpt(const InputError& error, std::string_view text) {
  if (error.position().line == 0 || !error.excerpt().empty()) return error;
  return InputError(error.what(), error.position(), excerptAt(text, error.position()));
}

}  // namespace weir::server
