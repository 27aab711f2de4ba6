#include "engine/rdf/json/emitter.hpp"

#include <algorithm>

#include "engine/rdf/characters.hpp"
#include "engine/rdf/json/context.hpp"
#include "grammar/iri.hpp"

namespace weir::jsonld {
namespace {

constexpr TermView rdfFirst("<http://www.w3.org/1999/02/22-rdf-syntax-ns#first>");
constexpr TermView rdfRest("<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>");
constexpr TermView rdfNil("<http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>");

std::string inQuotes(std::string_view text) {
  return '"' + printable(text) + '"';
}

std::string whyUnfit(std::string_view iri) {
  if (isBlankName(iri)) return inQuotes(iri) + " is a blank node";
  return inQuotes(iri) + (isWellFormed(iri) ? " is a relative IRI" : " is not a well-formed IRI");
}

}  // namespace

bool isWellFormed(std::string_view iri) {
  return hasOnlyIriCharacters(iri) && iri.find('#', iri.find('#') + 1) == std::string_view::npos;
}

void Emitter::emitNodes(std::span<const Item> items, Graph graph) {
  for (const Item& item : items) {
    if (item.isNode()) {
      emitEntries(item, termOf(item, nullptr), graph);
    } else {
      const std::string what = item.kind == Item::Kind::List ? "a list" : "the value " + describe(*item.source);
      warnings_.add(item.source->line(), what + " belongs to no property, and is dropped");
    }
  }
}

void Emitter::emitEntries(const Item& node, TermView subject, Graph graph) {
  for (const Entry& entry : node.entries) {
    if (entry.role == Entry::Role::Graph) {
      emitGraph(entry, subject);
    } else if (entry.role == Entry::Role::Included) {
      emitNodes(entry.items, graph);
    } else {
      const TermView predicate = predicateOf(entry);
      for (const Item& item : entry.items) emitValue(subject, predicate, item, entry, graph);
    }
  }
}

void Emitter::emitGraph(const Entry& entry, TermView name) {
  const std::size_t before = output_.list().size();
  emitNodes(entry.items, name ? Graph(name) : std::nullopt);
  if (name && std::ranges::count(std::span(output_.list()).subspan(before), name, &Statement::graph) == 0) {
    output_.list().push_back({{}, {}, {}, name, entry.key->line()});
  }
}

void Emitter::emitValue(TermView subject, TermView predicate, const Item& item, const Entry& entry, Graph graph) {
  if (item.kind == Item::Kind::List) return emitList(subject, predicate, item, entry, graph);
  const TermView term = termOf(item, entry.key);
  const bool reversed = entry.role == Entry::Role::Reverse;
  emit(reversed ? term : subject, predicate, reversed ? subject : term, graph, item);
  emitEntries(item, term, graph);
}

// §8.3
void Emitter::emitList(TermView subject, TermView predicate, const Item& list, const Entry& entry, Graph graph) {
  const bool attached = subject && predicate;
  for (const Item& member : list.entries.front().items) {
    const TermView cell = attached ? terms_.newBlank() : TermView();
    emit(subject, predicate, cell, graph, member);
    emitValue(cell, rdfFirst, member, entry, graph);
    subject = cell;
    predicate = rdfRest;
  }
  const std::vector<Item>& members = list.entries.front().items;
  emit(subject, predicate, rdfNil, graph, members.empty() ? list : members.back());
}

void Emitter::emit(TermView subject, TermView predicate, TermView object, Graph graph, const Item& source) {
  if (subject && predicate && object && graph) {
    output_.list().push_back({subject, predicate, object, *graph, source.source->line()});
  }
}

TermView Emitter::predicateOf(const Entry& entry) {
  if (isAbsoluteIri(entry.predicate) && isWellFormed(entry.predicate)) return terms_.iri(entry.predicate);
  warnings_.add(entry.key->line(), "the key " + describe(*entry.key) + " is dropped: " + whyUnfit(entry.predicate) +
                                       ", and cannot be a predicate");
  return {};
}

TermView Emitter::termOf(const Item& item, const json::Value* key) {
  switch (item.kind) {
    case Item::Kind::Named:
      if (isBlankName(item.text)) return terms_.blank(std::string_view(item.text).substr(2));
      return isFit(item.text) ? terms_.iri(item.text) : drop(item, key, whyUnfit(item.text));
    case Item::Kind::Unmapped: return drop(item, key, inQuotes(item.text) + " maps to no IRI");
    case Item::Kind::Literal:
      if (item.qualifier.empty() || isFit(item.qualifier)) return terms_.literal(item.text, item.qualifier);
      return drop(item, key, "its type " + whyUnfit(item.qualifier));
    case Item::Kind::Tagged:
      if (isLanguageTag(item.qualifier)) return terms_.tagged(item.text, item.qualifier);
      return drop(item, key, inQuotes(item.qualifier) + " is not a well-formed language tag");
    default: return terms_.newBlank();
  }
}

TermView Emitter::drop(const Item& item, const json::Value* key, const std::string& cause) {
  const std::string under = key != nullptr ? " under " + describe(*key) : "";
  warnings_.add(item.source->line(), item.isNode() ? "a node" + under + " is dropped with its triples: " + cause
                                                   : "a value" + under + " is dropped: " + cause);
  return {};
}

bool Emitter::isFit(std::string_view iri) const {
  return isWellFormed(iri) && (keepsRelativeIris_ || isAbsoluteIri(iri));
}

}  // namespace weir::jsonld
