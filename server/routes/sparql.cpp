// The SPARQL 1.1 Protocol.

#include <fmt/core.h>

#include <algorithm>

#include "grammar/update.hpp"
#include "server/access/refusals.hpp"
#include "server/http/media.hpp"
#include "server/http/origin.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/routes/formats.hpp"
#include "server/routes/handlers.hpp"
#include "server/routes/service_description.hpp"
#include "server/routes/sparql_text.hpp"
#include "server/routes/warnings.hpp"

namespace weir::server {
namespace {

struct DatasetParameters {
  std::string_view defaultGraphs;
  std::string_view namedGraphs;
};

constexpr DatasetParameters ofQueries{"default-graph-uri", "named-graph-uri"};
constexpr DatasetParameters ofUpdates{"using-graph-uri", "using-named-graph-uri"};

/// The dataset that a request's parameters give, in place of the text's (§2.1.4 and §2.2.3).
class ProtocolDataset {
public:
  /// Ignoring the parameters of the `other` operation would work on other data than was asked for.
  ProtocolDataset(const Parameters& parameters, DatasetParameters own, DatasetParameters other)
      : defaultGraphs_(graphsIn(parameters, own.defaultGraphs)), namedGraphs_(graphsIn(parameters, own.namedGraphs)) {
    for (const std::string_view name : {other.defaultGraphs, other.namedGraphs}) {
      if (parameters.iris(name).empty()) continue;
      throw InputError(fmt::format("the parameter '{}' does not fit this operation, which takes '{}' and '{}'", name,
                                   own.defaultGraphs, own.namedGraphs));
    }
  }

  void applyTo(ast::Query& query) const {
    if (empty()) return;
    query.from = defaultGraphs_;
    query.fromNamed = namedGraphs_;
  }

  void applyTo(ast::Update& update) const {
    for (const ast::Operation& operation : update.operations) {
      if (empty() || !operation.where) continue;
      if (operation.with || !operation.where->from.empty() || !operation.where->fromNamed.empty()) {
        throw InputError("USING and WITH cannot be combined with 'using-graph-uri' or 'using-named-graph-uri'",
                         operation.position);
      }
      applyTo(*operation.where);
    }
  }

private:
  static std::vector<ast::Term> graphsIn(const Parameters& parameters, std::string_view name) {
    std::vector<ast::Term> graphs;
    for (std::string& iri : parameters.iris(name))
      graphs.push_back({.kind = ast::Term::Kind::Iri, .value = std::move(iri)});
    return graphs;
  }

  [[nodiscard]] bool empty() const { return defaultGraphs_.empty() && namedGraphs_.empty(); }

  std::vector<ast::Term> defaultGraphs_;
  std::vector<ast::Term> namedGraphs_;
};

/// §2.1.2, §2.1.3, §2.2.1 and §2.2.2. A legacy code page is still read where it is declared.
void checkLabelling(const Request& request) {
  const ContentType type = contentTypeOf(request);
  if (hasFormBody(request) && type.mediaType != "application/x-www-form-urlencoded") {
    throw HttpError(Status::UnsupportedMediaType, "a form needs the Content-Type application/x-www-form-urlencoded");
  }
  const std::string charset = lowerCase(type.charset);
  if (!type.isVague() && (charset.starts_with("utf-16") || charset.starts_with("utf-32"))) {
    throw HttpError(Status::UnsupportedMediaType, "the SPARQL Protocol asks for UTF-8, not " + quote(type.charset));
  }
}

/// Runs `work`, and adds the offending line of `text` to an InputError.
template <class Work>
auto locatedIn(std::string_view text, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw withExcerpt(error, text);
  }
}

Response describeService(const Call& call) {
  const Format format = negotiateFormat(call, formatsFor(ResultKind::Graph, Delivery::OneShot), Delivery::OneShot);
  std::string body;
  writeQuads(body, serviceDescription(urlOf(call.request)), format);
  return formattedResponse(format, Delivery::OneShot, std::move(body));
}

ast::Query queryOf(const std::string& text, const Call& call, const config::Settings& settings) {
  ast::Query query = parseQuery(text, parseOptionsOf(call, settings));
  ProtocolDataset(call.parameters, ofQueries, ofUpdates).applyTo(query);
  if (query.registration) {
    query.warnings.push_back({"this was answered once; /queries registers it", query.registration->position});
  }
  return query;
}

ast::Update updateOf(const std::string& text, const Call& call, const config::Settings& settings) {
  if (call.request.method != "POST") throw InputError("an update must be sent with POST");
  ast::Update update = parseUpdate(text, parseOptionsOf(call, settings));
  locatedIn(text, [&] { ProtocolDataset(call.parameters, ofUpdates, ofQueries).applyTo(update); });
  return update;
}

}  // namespace

Task<Response> serveSparql(Services& services, Call& call) {
  co_await services.workers.enter();
  const bool asksNothing = call.request.body.empty() && !call.parameters.has("query") && !call.parameters.has("update");
  if (asksNothing && call.request.method != "POST") co_return describeService(call);
  checkLabelling(call.request);
  const SparqlText sent = takeSparql(call, services.settings);

  std::vector<ast::Warning> warnings;

  // The kind alone picks the parser, so a request that was taken for a query cannot change anything.
  if (sent.kind == SparqlText::Kind::Update) {
    if (!call.request.roles.allow(Role::Admin)) co_return roleTooSmall(Role::Admin, "an update");
    const ast::Update update = updateOf(sent.text, call, services.settings);
    const auto apply = [&](Engine& engine, const RemoteAnswers& answers) {
      warnings = engine.update(update, wallClock(), &answers);
    };
    Finishing<std::size_t> applying(runOnEngine(services, Purpose::Change, sent.text.size(), sent.text, apply));
    co_await applying;
    co_await services.journal->saved();
    co_await services.workers.enter();  // A large tree is slow to free.
    co_return changeResponse(Status::NoContent, describe(warnings));
  }

  const ast::Query query = queryOf(sent.text, call, services.settings);
  const Format format = negotiateFormat(call, formatsFor(resultKindOf(query), Delivery::OneShot), Delivery::OneShot);
  Report answer;
  const auto evaluate = [&](Engine& /*engine*/, const RemoteAnswers& answers) {
    warnings.clear();
    answer = services.engine.answer(query, warnings, &answers);
  };
  Finishing<std::size_t> evaluating(runOnEngine(services, Purpose::Answer, 0, sent.text, evaluate));
  co_await evaluating;

  co_await services.workers.enter();
  std::string body;
  writeAnswer(body, answer, format);
  Response response = formattedResponse(format, Delivery::OneShot, std::move(body));
  if (format == Format::Json && answer.head->rowStyle) {
    std::ranges::find(response.headers, "Content-Type", &Header::name)->value = "application/json";
  }
  addWarningHeader(response, describe(warnings));
  co_return response;
}

}  // namespace weir::server
