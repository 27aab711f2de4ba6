#include "engine/store/graph_access.hpp"

#include "engine/errors.hpp"
#include "grammar/input_error.hpp"
#include "grammar/iri.hpp"

namespace weir {
namespace {

bool exists(const Store& store, const Dictionary& dictionary, const GraphTarget& target) {
  if (target.kind != GraphTarget::Kind::Named) return true;
  const Term graph = dictionary.find(TermView(iriKey(target.iri)));
  return graph && store.hasGraph(graph);
}

std::vector<Term> graphsOf(const Store& store, const Dictionary& dictionary, const GraphTarget& target) {
  if (!exists(store, dictionary, target)) throw NotFoundError("there is no graph <" + target.iri + ">");
  if (target.kind == GraphTarget::Kind::Named) return {dictionary.find(TermView(iriKey(target.iri)))};
  std::vector<Term> graphs;
  if (target.kind == GraphTarget::Kind::Dataset) graphs = store.namedGraphs();
  graphs.insert(graphs.begin(), Term());
  return graphs;
}

Term nameOf(const GraphTarget& target, Dictionary& dictionary) {
  return target.kind == GraphTarget::Kind::Named ? dictionary.intern(iriKey(target.iri)) : Term();
}

void requireOneGraph(const Statements& statements, TermView graph) {
  for (const Statement& statement : statements.list) {
    if (!statement.graph || statement.graph == graph) continue;
    throw InputError("this statement is in the graph " + std::string(statement.graph.key()) +
                         ", but the data is for one other graph; load it into the whole dataset to keep its graphs",
                     {statement.line, 0});
  }
}

}  // namespace

bool openGraphs(Store& store, Dictionary& dictionary, const GraphTarget& target, LoadMode mode) {
  if (target.kind == GraphTarget::Kind::Named && (target.iri.empty() || !hasOnlyIriCharacters(target.iri))) {
    throw InputError("the graph name \"" + target.iri + "\" is not an IRI");
  }
  const bool created = !exists(store, dictionary, target);
  if (mode == LoadMode::Replace && !created) dropGraphs(store, dictionary, target);
  store.createGraph(nameOf(target, dictionary));
  return created;
}

void mergeGraphs(Store& store, Dictionary& dictionary, const GraphTarget& target, const Statements& statements,
                 BlankScope blanks) {
  const bool keepsGraphs = target.kind == GraphTarget::Kind::Dataset;
  const Term graph = nameOf(target, dictionary);
  if (!keepsGraphs) requireOneGraph(statements, graph.view());
  const auto intern = [&](TermView term) { return dictionary.intern(blanks(term)); };
  // In batches, so that the cache misses of the dictionary overlap, and then those of the indexes.
  constexpr std::size_t batchSize = 32;
  std::vector<Quad> batch;
  std::vector<TermView> views;
  std::vector<Term> terms(3 * batchSize);
  const auto insertBatch = [&] {
    dictionary.intern(views, terms.data());
    const Term* next = terms.data();
    for (Quad& quad : batch) {
      for (Column part = 0; part < graphColumn; ++part) quad[part] = quad[part] ? quad[part] : *next++;
      store.quads().prefetch(quad);
    }
    for (const Quad& quad : batch) store.insert(quad);
    batch.clear();
    views.clear();
  };
  const auto blankOrPending = [&](TermView term) {
    if (term.isBlank()) return intern(term);
    views.push_back(term);
    return Term();
  };
  for (const Statement& statement : statements.list) {
    const Term into = keepsGraphs ? intern(statement.graph) : graph;
    if (!statement.subject) {
      store.createGraph(into);
      continue;
    }
    batch.push_back({blankOrPending(statement.subject), blankOrPending(statement.predicate),
                     blankOrPending(statement.object), into});
    if (batch.size() == batchSize) insertBatch();
  }
  insertBatch();
}

void dropGraphs(Store& store, const Dictionary& dictionary, const GraphTarget& target) {
  for (const Term graph : graphsOf(store, dictionary, target)) store.dropGraph(graph);
}

TermTable readGraphs(const Store& store, const Dictionary& dictionary, const GraphTarget& target) {
  TermTable table(4);
  for (const Term graph : graphsOf(store, dictionary, target)) {
    std::vector<Quad> quads = store.quadsOf(graph);
    std::ranges::sort(quads, [](const Quad& a, const Quad& b) {
      return std::ranges::lexicographical_compare(a, b, [](Term x, Term y) { return x != y && x.view() < y.view(); });
    });
    for (const Quad& quad : quads) {
      for (const Term term : quad) table.add(term.view());
      table.endRow();
    }
  }
  return table;
}

}  // namespace weir
