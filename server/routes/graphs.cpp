// The SPARQL 1.1 Graph Store Protocol, and the same methods on the whole dataset.

#include <fmt/core.h>

#include <array>
#include <random>

#include "server/http/origin.hpp"
#include "server/routes/formats.hpp"
#include "server/routes/handlers.hpp"
#include "server/routes/uploads.hpp"
#include "server/routes/warnings.hpp"

namespace weir::server {
namespace {

constexpr std::array datasetFormats{Format::TriG, Format::NQuads, Format::JsonLd};

GraphTarget targetOf(const Call& call) {
  if (!call.name.empty()) return {GraphTarget::Kind::Named, urlOf(call.request)};  // Direct identification, §4.1.
  auto graph = call.parameters.iri("graph");
  if (!call.parameters.has("default")) return graph ? GraphTarget{GraphTarget::Kind::Named, *graph} : GraphTarget{};
  if (graph) throw InputError("give either the parameter 'default' or 'graph', not both");
  // Taking ?default=false for the whole dataset would let a slip delete it.
  if (!call.parameters.flag("default")) throw InputError("the parameter 'default' takes no value");
  return {GraphTarget::Kind::Default};
}

/// A name under /graphs, so that the graph can be fetched from it (§5.5).
std::string newGraphIri(const Request& request) {
  std::random_device random;
  const std::string store = urlOf(request);
  return fmt::format("{}{}{:08x}{:08x}{:08x}{:08x}", store, store.ends_with('/') ? "" : "/", random(), random(),
                     random(), random());
}

Task<Response> loadGraph(Services& services, Call& call, LoadMode mode) {
  GraphTarget target = targetOf(call);
  co_await services.workers.enter();
  const bool makesGraph = mode == LoadMode::Merge && target.kind == GraphTarget::Kind::Dataset &&
                          !call.request.body.empty() && declaresOneGraph(call, services);
  if (makesGraph) target = {GraphTarget::Kind::Named, newGraphIri(call.request)};
  const std::vector<Statements> documents = takeDocuments(call, services);
  std::size_t bytes = 0;
  std::vector<std::string> warnings;
  for (const Statements& statements : documents) {
    bytes += statements.storageBytes + statements.list.size() * sizeof(Statement);
    warnings.insert(warnings.end(), statements.warnings.begin(), statements.warnings.end());
  }

  Engine& engine = co_await services.engine.enter(Purpose::Change, bytes);
  const bool created = engine.load(target, documents, mode);
  co_await services.journal->saved();
  for (const std::string& warning : warnings) services.log.repeatedWarning("static data", warning);
  Response response = changeResponse(created ? Status::Created : Status::NoContent, warnings);
  if (makesGraph) response.headers.push_back({"Location", target.iri});
  co_return response;
}

}  // namespace

Task<Response> readGraph(Services& services, Call& call) {
  const GraphTarget target = targetOf(call);
  const std::span<const Format> offered =
      target.kind == GraphTarget::Kind::Dataset ? datasetFormats : formatsFor(ResultKind::Graph, Delivery::OneShot);
  const Format format = negotiateFormat(call, offered, Delivery::OneShot);
  const Engine& engine = co_await services.engine.enter();
  const TermTable quads = engine.quads(target);

  co_await services.workers.enter();
  std::string body;
  writeQuads(body, quads, format);
  co_return formattedResponse(format, Delivery::OneShot, std::move(body));
}

Task<Response> replaceGraph(Services& services, Call& call) {
  return loadGraph(services, call, LoadMode::Replace);
}

Task<Response> mergeGraph(Services& services, Call& call) {
  return loadGraph(services, call, LoadMode::Merge);
}

Task<Response> deleteGraph(Services& services, Call& call) {
  const GraphTarget target = targetOf(call);
  Engine& engine = co_await services.engine.enter(Purpose::Free);
  engine.drop(target);
  co_await services.journal->saved();
  co_return emptyResponse();
}

}  // namespace weir::server
