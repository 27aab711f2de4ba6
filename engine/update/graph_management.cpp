#include "engine/update/graph_management.hpp"

namespace weir {
namespace {

using ast::GraphReference;
using Kind = ast::Operation::Kind;

/// The unbound term stands for the default graph, which always exists.
Term graphOf(Dictionary& dictionary, const GraphReference& reference) {
  return reference.kind == GraphReference::Kind::Named ? dictionary.intern(iriKey(reference.name.value)) : Term();
}

void fail(const ast::Operation& operation, const GraphReference& graph, const std::string& cause) {
  if (operation.silent) return;
  throw InputError("the graph <" + graph.name.value + "> " + cause + "; SILENT makes this no error",
                   graph.name.position);
}

void create(Store& store, Term graph, const ast::Operation& operation) {
  if (store.hasGraph(graph)) return fail(operation, operation.target, "exists already");
  store.createGraph(graph);
}

void remove(Store& store, Term graph, const ast::Operation& operation) {
  if (!store.hasGraph(graph)) return fail(operation, operation.target, "does not exist");
  const GraphReference::Kind scope = operation.target.kind;
  std::vector<Term> graphs;
  if (scope == GraphReference::Kind::All || scope == GraphReference::Kind::AllNamed) graphs = store.namedGraphs();
  if (scope != GraphReference::Kind::AllNamed) graphs.push_back(graph);
  for (const Term each : graphs) operation.kind == Kind::Drop ? store.dropGraph(each) : store.clearGraph(each);
}

void transfer(Store& store, Term source, Term target, const ast::Operation& operation) {
  if (!store.hasGraph(source)) return fail(operation, operation.source, "does not exist");
  if (source == target) return;
  if (operation.kind != Kind::Add) store.clearGraph(target);
  store.createGraph(target);
  for (Quad quad : store.quadsOf(source)) {
    quad[graphColumn] = target;
    store.insert(quad);
  }
  if (operation.kind == Kind::Move) store.dropGraph(source);
}

}  // namespace

void manageGraphs(Store& store, Dictionary& dictionary, const ast::Operation& operation) {
  const Term target = graphOf(dictionary, operation.target);
  if (operation.kind == Kind::Create) return create(store, target, operation);
  if (operation.kind == Kind::Clear || operation.kind == Kind::Drop) return remove(store, target, operation);
  transfer(store, graphOf(dictionary, operation.source), target, operation);
}

}  // namespace weir
