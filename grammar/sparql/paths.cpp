#include "grammar/combinators.hpp"
#include "grammar/sparql/productions.hpp"

namespace weir::syntax {
namespace {

using ast::Path;
using Kind = Path::Kind;

/// Makes the path so far the first part of a new one.
auto wrap(Path& out, Kind kind) {
  return act([&out, kind] {
    Path outer{.kind = kind};
    outer.parts.push_back(std::move(out));
    out = std::move(outer);
  });
}

bool negatedMember(Parser& in, Path& out) {
  return run(in, rule(link, out) | (symbol("^") > rule(link, out) > wrap(out, Kind::Inverse)));
}

bool negatedSet(Parser& in, Path& out) {
  const auto member = append(negatedMember, out.parts);
  const auto members = symbol("(") > -(member > *(symbol("|") > member)) > symbol(")");
  return run(in, symbol("!") > set(out.kind, Kind::Negated) > (member | members));
}

bool modifier(Parser& in, Path& out) {
  if (matchNumber(in.rest()) != 0) return false;  // In `:p +1` the sign belongs to the object.
  return run(in, {},
             (symbol("?") > wrap(out, Kind::ZeroOrOne)) | (symbol("*") > wrap(out, Kind::ZeroOrMore)) |
                 (symbol("+") > wrap(out, Kind::OneOrMore)));
}

bool element(Parser& in, Path& out) {
  const auto primary = rule(link, out) | rule(negatedSet, out) | (symbol("(") > rule(path, out) > symbol(")"));
  return run(in, "a predicate", primary > -rule(modifier, out));
}

bool elementOrInverse(Parser& in, Path& out) {
  return run(in, "a predicate", rule(element, out) | (symbol("^") > rule(element, out) > wrap(out, Kind::Inverse)));
}

bool joined(Parser& in, Path& out, bool (*part)(Parser&, Path&), const char* sign, Kind kind) {
  const auto separator = Step([sign](Parser& parser) { return run(parser, {}, symbol(sign)); });
  const auto next = append(part, out.parts);
  return run(in, rule(part, out) > -(separator > wrap(out, kind) > next > *(separator > next)));
}

bool sequence(Parser& in, Path& out) {
  return joined(in, out, elementOrInverse, "/", Kind::Sequence);
}

}  // namespace

bool link(Parser& in, Path& out) {
  const auto type = [&out, position = in.position()] { out.link = rdfTerm("type", position); };
  return run(in, "an IRI", rule(iri, out.link) | (keyword("a") > act(type)));
}

bool path(Parser& in, Path& out) {
  return joined(in, out, sequence, "|", Kind::Alternative);
}

}  // namespace weir::syntax
