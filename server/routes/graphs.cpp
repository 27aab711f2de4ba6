// The SPARQL 1.1 Graph Store Protocol, and the same methods on the whole dataset.

#include <array>

#include "server/routes/bodies.hpp"
#include "server/routes/formats.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {
namespace {

constexpr std::array datasetFormats{Format::TriG, Format::NQuads, Format::JsonLd};

GraphTarget targetOf(const Call& call) {
  auto graph = call.parameters.iri("graph");
  if (!call.parameters.has("default")) return graph ? GraphTarget{GraphTarget::Kind::Named, *graph} : GraphTarget{};
  if (graph) throw InputError("give either the parameter 'default' or 'graph', not both");
  // Taking ?default=false for the whole dataset would let a slip delete it.
  if (!call.parameters.flag("default")) throw InputError("the parameter 'default' takes no value");
  return {GraphTarget::Kind::Default};
}

Task<Response> loadGraph(Services& services, Call& call, LoadMode mode) {
  const GraphTarget target = targetOf(call);
  const ReadOptions options = readOptionsOf(call, services);
  co_await services.workers.enter();
  const Statements statements = readRdf(std::move(call.request.body), options);
  const std::size_t bytes = statements.storageBytes + statements.list.size() * sizeof(Statement);

  Engine& engine = co_await services.engine.enterWith(bytes);
  const bool created = engine.load(target, statements, mode);
  for (const std::string& warning : statements.warnings) services.log.warning("static data: " + warning);
  co_return emptyResponse(created ? Status::Created : Status::NoContent);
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
  Engine& engine = co_await services.engine.enter();
  engine.drop(target);
  co_return emptyResponse();
}

}  // namespace weir::server
