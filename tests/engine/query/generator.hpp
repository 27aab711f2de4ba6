#pragma once

#include <fmt/format.h>

#include <random>
#include <utility>

#include "engine/term/vocabulary.hpp"
#include "tests/engine/query/reference.hpp"

namespace weir::test {

/// Few variables and terms, so that patterns meet and match. No call draws twice, since C++ leaves that order open.
class Generator {
public:
  explicit Generator(unsigned seed) : random_(seed) {}

  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

  std::string pick(std::initializer_list<const char*> choices) {
    return choices.begin()[below(static_cast<int>(choices.size()))];
  }

  /// Replaces each %-code by a random piece of that kind.
  std::string expand(std::string_view form, int depth = 0) {
    std::string text;
    for (std::size_t at = 0; at < form.size(); ++at)
      text += form[at] == '%' ? piece(form[++at], depth) : std::string(1, form[at]);
    return text;
  }

  Reference::Graph triples(int count) {
    Reference::Graph graph;
    for (int n = 0; n < count; ++n) {
      const bool isValue = below(3) == 0;
      graph.insert({expand("<urn:n%i>"), isValue ? "<urn:v>" : pick({"<urn:p>", "<urn:q>"}),
                    isValue ? literalKey(expand("%i"), vocabulary::xsdInteger) : expand("<urn:n%i>")});
    }
    return graph;
  }

private:
  std::string piece(char kind, int depth) {
    switch (kind) {
      case 'i': return std::to_string(below(4));
      case 'v': return pick({"?a", "?b", "?c", "?d"});
      case 'n': return expand(pick({"%v", "%v", "%v", "%v", "%v", ":n%i"}));
      case 'z': return fmt::format("?z{}", ++aliases_);
      case 'l': return pick({":p", ":q", ":p", ":q", ":v"});
      case 'p': return expand(pick({"%l", "%l", "%l", "%l", "%l", "%r"}));
      case 'r':
        return expand(pick(
            {"%l+", "%l*", "%l?", "^%l", "%l/%l", "(%l|^%l)+", "(%l/%l)*", "!(%l)", "%l|%l*", "(%l?|%l)+", "%l/%l*"}));
      case 't': return expand(pick({"%n %p %n .", "%v %p %n .", "%v %l %v . %v %p %n ."}));
      case 'c': return condition(depth);
      case 'g': return pattern(depth - 1);
      default: return inside(kind, depth);
    }
  }

  std::string inside(char kind, int depth) {
    bool& flag = kind == 'w' ? inWindow_ : inExists_;
    const bool before = std::exchange(flag, true);
    std::string text = pattern(kind == 'w' && depth <= 0 ? -1 : depth - 1);
    flag = before;
    return text;
  }

  std::string condition(int depth) {
    return expand(pick({"%v != %v", "BOUND(%v)", "!BOUND(%v) || %v = :n%i", "%v < %i || isIRI(%v)", "EXISTS { %e }",
                        "NOT EXISTS { %e }", "EXISTS { %e } || %v = %v"}),
                  depth);
  }

  std::string pattern(int depth) {
    if (!inWindow_ && below(depth > 0 ? 5 : 4) < (depth > 0 ? 1 : 3)) {
      return expand(pick({"WINDOW :a { %w }", "WINDOW :a { %w }", "WINDOW :b { %w }", "WINDOW ?w { %w }",
                          "GRAPH ?g { %w }", "GRAPH :g { %w }"}),
                    depth + 1);
    }
    if (depth <= 0) return expand("%t");
    // The specification does not say what MINUS means once EXISTS has replaced the variables that it compares.
    if (!inExists_ && below(8) == 0) return expand("%g MINUS { %g }", depth);
    return expand(
        pick({"%g %g", "{ %g } { %g }", "%g OPTIONAL { %g }", "%g OPTIONAL { %g FILTER(%c) }", "{ %g } UNION { %g }",
              "{ %g FILTER(%c) }", "%g FILTER(%c)", "{ %g BIND(COALESCE(%v + 1, %c) AS %z) }",
              "%g VALUES (?a ?b) { (:n%i UNDEF) (UNDEF :n%i) (:n%i %i) }", "{ SELECT DISTINCT %v %v { %g } }",
              "{ SELECT ?a (COUNT(*) AS ?b) (MIN(?c) AS %z) { { SELECT ?a ?c { %g } } } GROUP BY ?a }",
              "{ SELECT (COUNT(DISTINCT *) AS %z) (SUM(DISTINCT %v) AS %z) { %g } }",
              "{ SELECT ?a ?b { %g } ORDER BY DESC(?b) ?a OFFSET %i }",
              "{ SELECT DISTINCT ?b { %g } ORDER BY ?a DESC(?b) OFFSET 1 LIMIT %i }"}),
        depth);
  }

  std::mt19937 random_;
  int aliases_ = 0;
  bool inWindow_ = false;
  bool inExists_ = false;
};

/// Checks each seed, and counts those for which `check` says that the case had some substance.
inline unsigned countSeeds(unsigned first, unsigned count, bool (*check)(unsigned seed)) {
  unsigned counted = 0;
  for (unsigned seed = first; seed < first + count; ++seed) counted += check(seed) ? 1 : 0;
  return counted;
}

inline std::string turtleOf(const Reference::Graph& graph) {
  std::string text;
  for (const auto& [subject, predicate, object] : graph) text += fmt::format("{} {} {} . ", subject, predicate, object);
  return text;
}

}  // namespace weir::test
