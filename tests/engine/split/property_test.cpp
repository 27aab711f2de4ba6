// Whatever random query is accepted must give the same reports in parts as it does whole.

#include "engine/split/split.hpp"
#include "tests/engine/split/trial.hpp"

namespace weir::test {
namespace {

std::string randomWindow(Generator& generator) {
  return generator.pick({"[RANGE 3s STEP 1s]", "[RANGE 2s STEP 2s]", "[RANGE 1s STEP 3s]", "[RANGE 1500ms]", "[NOW]",
                         "[FROM NOW-4s TO NOW-2s STEP 1s]", "[TRIPLES 8]", "[TRIPLES 9 STEP 3]", "[ELEMENTS 4]",
                         "[ELEMENTS 4 STEP 3]", "[ALL]"});
}

/// Most of its patterns over windows have ?a, so that deep queries are accepted too, and many just miss that.
std::string keyedPattern(Generator& generator, int depth) {
  if (depth == 0) {
    return generator.expand(
        generator.pick({"WINDOW :a { ?a %l %n }", "WINDOW :a { ?a %l ?b }", "WINDOW :b { ?a %p %v }",
                        "WINDOW ?w { %v %l ?a }", "?a %l %n .", "WINDOW :a { GRAPH ?g { ?a %l %v } }",
                        "GRAPH :g { %t }", "GRAPH :g { %v %r %v }", "WINDOW :a { %t }"}));
  }
  const std::string form = generator.expand(generator.pick(
      {"@ @", "@ @", "{ @ } { @ }", "@ OPTIONAL { @ }", "@ OPTIONAL { @ FILTER(%v != %v) }", "{ @ } UNION { @ }",
       "@ MINUS { @ }", "@ FILTER EXISTS { @ }", "@ FILTER NOT EXISTS { @ }", "{ @ BIND(EXISTS { @ } AS %z) }",
       "{ @ BIND(COALESCE(%v + 1, NOW()) AS %z) }", "{ @ BIND(timestamp(?a, %l, %v) AS %z) }",
       "@ VALUES (?a ?b) { (:n%i UNDEF) (UNDEF :n%i) (:n%i %i) }", "{ SELECT DISTINCT ?a %v { @ } }",
       "{ SELECT %v { @ } }", "{ SELECT (?a AS ?b) (?c AS ?d) { { SELECT ?a ?c { @ } } } }",
       "{ SELECT ?a (COUNT(*) AS %z) (MIN(%v) AS %z) { @ } GROUP BY ?a }",
       "{ SELECT ?a ?b { @ } ORDER BY DESC(?b) LIMIT 3 }", "@"}));
  std::string text;
  for (const char c : form) text += c == '@' ? keyedPattern(generator, generator.below(depth)) : std::string(1, c);
  return text;
}

std::string randomQuery(Generator& generator) {
  using Form = std::pair<const char*, const char*>;
  constexpr std::array forms{
      Form{"SELECT {} *", ""},
      Form{"SELECT {} *", "ORDER BY DESC(%v) LIMIT 3"},
      Form{"SELECT {} %v", "ORDER BY %v DESC(%v)"},
      Form{"SELECT {} ?c ?b", "LIMIT 2 OFFSET %i"},
      Form{"SELECT {} ?b ?a", "ORDER BY STR(%v) OFFSET %i"},
      Form{"SELECT {} DISTINCT %v", ""},
      Form{"SELECT {} DISTINCT ?a ?b", "ORDER BY DESC(%v) LIMIT 2 OFFSET %i"},
      Form{"SELECT {} DISTINCT ?b", "ORDER BY %v"},
      Form{"SELECT {} ?a (COUNT(*) AS ?n) (GROUP_CONCAT(%v) AS ?all)", "GROUP BY ?a HAVING(COUNT(*) >= %i)"},
      Form{"SELECT {} (SAMPLE(%v) AS ?one) (COUNT(DISTINCT *) AS ?n)", "GROUP BY ?a %v ORDER BY ?n LIMIT 2"},
      Form{"ASK {}", ""},
      Form{"ASK {}", "OFFSET %i"},
      Form{"CONSTRUCT {} {{ ?a :r %v . %v :s :o }}", ""},
      Form{"CONSTRUCT {} {{ [] :of ?a ; :is %v }}", "ORDER BY %v LIMIT 4"},
      Form{"CONSTRUCT {} {{ [] :of %v }}", ""}};
  const auto [head, modifiers] = forms.at(static_cast<std::size_t>(generator.below(forms.size())));
  std::string query = generator.pick({"", "", "", "", "REGISTER QUERY q COMPUTED EVERY 2s AS "});
  query += generator.expand(fmt::format(fmt::runtime(head), generator.pick({"RSTREAM", "ISTREAM", "DSTREAM"})));
  for (const char* clause : {"NAMED WINDOW :a ON <s>", "NAMED WINDOW :b ON <t>", "STREAM <s>"}) {
    query += fmt::format(" FROM {} {}", clause, randomWindow(generator));
  }
  query += " { " + (generator.below(3) == 0 ? generator.expand("%g", 3) : keyedPattern(generator, 3)) + " } ";
  return query + generator.expand(modifiers);
}

void checkSeeds(unsigned first, unsigned count) {
  unsigned accepted = 0;
  unsigned withRows = 0;
  for (unsigned seed = first; seed < first + count; ++seed) {
    Generator generator(seed);
    const std::string query = randomQuery(generator);
    INFO("seed " << seed << ": " << query);
    const Compiled compiled(query);
    try {
      splitKeyOf(compiled.query, compiled.algebra);
    } catch (const InputError&) {
      continue;
    }
    ++accepted;
    withRows += compareWithWhole(query, generator) ? 1 : 0;
  }
  CHECK(accepted > count * 2 / 5);
  CHECK(accepted < count * 9 / 10);
  CHECK(withRows > accepted / 2);
}

}  // namespace

TEST_CASE("a split query reports what the whole one does") {
  checkSeeds(0, 800);
}

TEST_CASE("a split query reports what the whole one does, on many more seeds", "[.thorough]") {
  checkSeeds(800, 20000);
}

}  // namespace weir::test
