#include "grammar/combinators.hpp"
#include "grammar/sparql/productions.hpp"

namespace weir::syntax {
namespace {

using ast::Path;
using ast::Term;

struct Block {
  std::vector<ast::Triple>& triples;
  bool (*predicate)(Parser&, Path&);
};

bool graphNode(Parser& in, const Block& block, Term& out);

std::size_t bytesOf(const Path& path) {
  std::size_t bytes = sizeof path + path.link.value.size();
  for (const Path& part : path.parts) bytes += bytesOf(part);
  return bytes;
}

/// The triple goes before those that its object abbreviates, which keeps variables in the order written.
bool object(Parser& in, const Block& block, const Term& subject, const Path& predicate) {
  in.countExpansion(subject.value.size() + subject.datatype.size() + subject.language.size() + bytesOf(predicate));
  const std::size_t index = block.triples.size();
  block.triples.push_back({subject, predicate, {}});
  Term node;
  if (!run(in, "an object", rule(graphNode, block, node))) {
    block.triples.pop_back();
    return false;
  }
  block.triples[index].object = std::move(node);
  return true;
}

bool verb(Parser& in, const Block& block, Path& out) {
  return run(in, "a predicate", rule(variable, out.link) | rule(block.predicate, out));
}

bool property(Parser& in, const Block& block, const Term& subject) {
  Path predicate;
  const auto anObject = rule(object, block, subject, predicate);
  return run(in, rule(verb, block, predicate) > anObject > *(symbol(",") > anObject));
}

bool propertyList(Parser& in, const Block& block, const Term& subject) {
  const auto aProperty = rule(property, block, subject);
  return run(in, aProperty > *(symbol(";") > -aProperty));
}

bool blankNodePropertyList(Parser& in, const Block& block, Term& out) {
  const auto name = [&, position = in.position()] { out = in.newBlank(position); };
  return run(in, symbol("[") > act(name) > -rule(propertyList, block, out) > symbol("]"));
}

/// Adds a cell to a list. `head` is rdf:nil until there is one, and `last` is the index of the latest rdf:rest.
bool listItem(Parser& in, const Block& block, Term& head, std::optional<std::size_t>& last) {
  const Position position = in.position();
  const Term cell = in.newBlank(position);
  if (!object(in, block, cell, {.link = rdfTerm("first", position)})) return false;
  (last ? block.triples[*last].object : head) = cell;
  last = block.triples.size();
  block.triples.push_back({cell, {.link = rdfTerm("rest", position)}, rdfTerm("nil", position)});
  return true;
}

bool collection(Parser& in, const Block& block, Term& out) {
  std::optional<std::size_t> last;
  const auto empty = [&out, position = in.position()] { out = rdfTerm("nil", position); };
  return run(in, symbol("(") > act(empty) > *rule(listItem, block, out, last) > symbol(")"));
}

bool graphNode(Parser& in, const Block& block, Term& out) {
  return run(in, rule(variableOrIri, out) | rule(literal, out) | rule(blankLabel, out) |
                     rule(blankNodePropertyList, block, out) | rule(collection, block, out));
}

bool triplesSameSubject(Parser& in, const Block& block) {
  Term subject;
  bool standsAlone = false;  // `[ :p :o ]` and `(1)` need no predicate, but `[]` and `()` do.
  const auto judge = [&, before = block.triples.size()] { standsAlone = block.triples.size() > before; };
  return run(in, "a triple pattern",
             rule(graphNode, block, subject) > act(judge) > (rule(propertyList, block, subject) | when(standsAlone)));
}

bool triples(Parser& in, const Block& block) {
  bool afterDot = true;
  return run(in, +((when(afterDot) >> rule(triplesSameSubject, block)) > (symbol(".") | set(afterDot, false))));
}

}  // namespace

bool triplesBlock(Parser& in, std::vector<ast::Triple>& out) {
  return triples(in, {out, path});
}

bool triplesTemplate(Parser& in, std::vector<ast::Triple>& out) {
  return triples(in, {out, link});
}

}  // namespace weir::syntax
