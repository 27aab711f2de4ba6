#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "engine/rdf/json/item.hpp"
#include "engine/rdf/json/term_keeper.hpp"
#include "engine/rdf/json/warnings.hpp"

namespace weir::jsonld {

/// Whether it has only the characters of an IRI, and at most one fragment.
bool isWellFormed(std::string_view iri);

/// Turns expanded JSON-LD into statements (JSON-LD 1.1 API §8.1), and warns of all that RDF cannot hold. It builds no
/// node map, so that statements stay in the order written.
class Emitter {
public:
  Emitter(BlockBuilder& output, TermKeeper& terms, Warnings& warnings, bool keepsRelativeIris)
      : output_(output), terms_(terms), warnings_(warnings), keepsRelativeIris_(keepsRelativeIris) {}

  void emitDefaultGraph(std::span<const Item> items) { emitNodes(items, TermView()); }

  /// The item's own term, which stands under `key` if that is not null. None, with a warning, if it is unfit.
  TermView termOf(const Item& item, const json::Value* key);

private:
  /// The default graph is the empty term. None for a graph whose name is unfit, so that its triples are dropped.
  using Graph = std::optional<TermView>;

  // An empty subject, predicate or object is one that was unfit, and has been warned of.
  void emitNodes(std::span<const Item> items, Graph graph);
  void emitEntries(const Item& node, TermView subject, Graph graph);
  void emitGraph(const Entry& entry, TermView name);
  void emitValue(TermView subject, TermView predicate, const Item& item, const Entry& entry, Graph graph);
  void emitList(TermView subject, TermView predicate, const Item& list, const Entry& entry, Graph graph);
  void emit(TermView subject, TermView predicate, TermView object, Graph graph, const Item& source);

  TermView predicateOf(const Entry& entry);
  TermView drop(const Item& item, const json::Value* key, const std::string& cause);
  [[nodiscard]] bool isFit(std::string_view iri) const;

  BlockBuilder& output_;
  TermKeeper& terms_;
  Warnings& warnings_;
  bool keepsRelativeIris_;
};

}  // namespace weir::jsonld
