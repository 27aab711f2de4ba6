#include "server/routes/sparql_text.hpp"

#include <fmt/core.h>

#include "config/values.hpp"
#include "engine/rdf/encoding.hpp"
#include "grammar/update.hpp"
#include "server/federation/federation.hpp"
#include "server/http/media.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/routes/bodies.hpp"
#include "server/routes/library.hpp"

namespace weir::server {
namespace {

using Kind = SparqlText::Kind;

struct Sent {
  std::optional<Kind> kind;  ///< None if only the text can tell.
  std::string bytes;
};

ast::Language languageOf(const Call& call) {
  const std::string name = call.parameters.text("language").value_or("sparql");
  if (const auto language = languageNamed(name)) return *language;
  throw InputError(
      "the language " + quote(name) +
      " is not supported; there are 'tequila', 'xalib' and 'sparql', which covers all its stream dialects");
}

std::optional<Kind> kindOf(const ContentType& type) {
  if (type.isVague() || type.mediaType.ends_with("/javascript")) return std::nullopt;
  if (type.mediaType == "application/sparql-query") return Kind::Query;
  if (type.mediaType == "application/sparql-update") return Kind::Update;
  throw HttpError(Status::UnsupportedMediaType,
                  "expected application/sparql-query or application/sparql-update, not " + quote(type.mediaType));
}

Sent takeSent(Call& call, const ContentType& type) {
  const std::optional<Kind> declared = kindOf(type);
  if (hasFormBody(call.request)) call.parameters.add(std::exchange(call.request.body, {}));
  auto query = call.parameters.text("query");
  auto update = call.parameters.text("update");
  if (query && update) throw InputError("give either the parameter 'query' or 'update', not both");
  if ((query || update) && !call.request.body.empty()) {
    throw InputError(
        fmt::format("there is SPARQL both in the body and in the parameter '{}'", query ? "query" : "update"));
  }
  if (query) return {Kind::Query, std::move(*query)};
  if (update) return {Kind::Update, std::move(*update)};
  if (call.request.body.empty() && declared != Kind::Update) {
    throw InputError("there is no query in the body or in the parameter 'query'");
  }
  return {declared, std::move(call.request.body)};
}

void checkSize(Kind kind, std::size_t size, const config::Settings& settings) {
  const bool isQuery = kind == Kind::Query;
  const std::size_t limit = isQuery ? settings.maxQuerySize : settings.maxMessageSize;
  if (size <= limit) return;
  throw HttpError(Status::ContentTooLarge,
                  fmt::format("the {} is larger than {}, the setting {}", isQuery ? "query" : "update",
                              config::formatSize(limit), isQuery ? "max-query-size" : "max-message-size"));
}

}  // namespace

// curl labels every body as a form. A real one starts with a field's name and `=`, as no query does but `q={`.
bool hasFormBody(const Request& request) {
  const std::string& body = request.body;
  const std::size_t end = body.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.");
  if (!contentTypeOf(request).isVague() || end == std::string::npos || body[end] != '=') return false;
  const std::string_view value =
      std::string_view(body).substr(std::min(body.find_first_not_of(" \t\r\n", end + 1), body.size()));
  const bool assignsInScript = value.starts_with('{') || value.starts_with("new ") || value.starts_with("Var(");
  return !assignsInScript || body.find("&query=") != std::string::npos;
}

SparqlText takeSparql(Call& call, const config::Settings& settings) {
  const ContentType type = contentTypeOf(call.request);
  Sent sent = takeSent(call, type);
  if (const ast::Language language = languageOf(call); language != ast::Language::Sparql) {
    if (sent.kind == Kind::Update) throw InputError(fmt::format("{} has no updates", nameOf(language)));
    sent.kind = Kind::Query;
  }
  const std::size_t size = sent.bytes.size();
  std::string text = decodeText(std::move(sent.bytes), type.charset);
  if (!sent.kind) sent.kind = looksLikeUpdate(text) ? Kind::Update : Kind::Query;
  checkSize(*sent.kind, size, settings);
  return {*sent.kind, std::move(text)};
}

ParseOptions parseOptionsOf(const Call& call, const config::Settings& settings) {
  return {baseOf(call.parameters), settings.maxDepth, languageOf(call), libraryOf(settings)};
}

ParsedQuery takeQuery(Call& call, const config::Settings& settings) {
  SparqlText sent = takeSparql(call, settings);
  if (sent.kind == Kind::Update)
    throw InputError("this is an update, but a query is expected here; send it to /sparql");
  ast::Query tree = parseQuery(sent.text, parseOptionsOf(call, settings));
  return {std::move(sent.text), std::move(tree)};
}

Task<std::size_t> runOnEngine(Services& services, Purpose purpose, std::size_t bytes, std::string_view text,
                              std::function<void(Engine&, const RemoteAnswers&)> work) {
  Finishing<std::size_t> running(services.federation->withAnswers(purpose, bytes, std::move(work)));
  try {
    co_await running;
  } catch (const InputError& error) {
    throw withExcerpt(error, text);
  }
  co_return running.take();
}

InputError withExcerpt(const InputError& error, std::string_view text) {
  if (error.position().line == 0 || !error.excerpt().empty()) return error;
  return InputError(error.what(), error.position(), excerptAt(text, error.position()));
}

}  // namespace weir::server
