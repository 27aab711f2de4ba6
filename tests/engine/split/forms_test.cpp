// What can be split, by which key, and why the rest cannot.

#include "engine/algebra/translate.hpp"
#include "engine/split/split.hpp"
#include "grammar/parse.hpp"
#include "tests/engine/split/trial.hpp"

namespace weir::test {
namespace {

/// `@` stands for the stream operator, and `$` for the windows.
std::string spelledOut(std::string query, const std::string& streamOperator) {
  query.replace(query.find('@'), 1, streamOperator);
  return query.replace(query.find('$'), 1,
                       "FROM NAMED WINDOW :w ON <s> [RANGE 3s STEP 1s] FROM NAMED WINDOW :x ON <t> [ELEMENTS 4]");
}

void accepts(const std::string& key, const std::string& form) {
  for (const char* streamOperator : {"RSTREAM", "ISTREAM", "DSTREAM"}) {
    const std::string query = spelledOut(form, streamOperator);
    INFO(query);
    const Compiled compiled(query);
    CHECK(splitKeyOf(compiled.query, compiled.algebra) == key);
    bool hadRows = false;
    for (unsigned seed = 0; seed < 4; ++seed) {
      Generator generator(seed);
      hadRows |= compareWithWhole(query, generator);
    }
    CHECK(hadRows);
  }
}

std::string refusalOf(const ast::Query& query) {
  try {
    return "accepted, by " + splitKeyOf(query, algebra::translate(query, {}));
  } catch (const InputError& error) {
    return error.what();
  }
}

void refuses(const std::string& form, const std::string& reason) {
  const std::string refusal = refusalOf(Compiled(spelledOut(form, "RSTREAM")).query);
  INFO(form << "\n" << refusal);
  CHECK(refusal.starts_with("the query cannot be split: "));
  CHECK(refusal.find(reason) != std::string::npos);
}

}  // namespace

TEST_CASE("the key is a variable that all patterns over windows have") {
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :p ?b ; :v ?c } }");
  accepts("b", "SELECT @ ?a ?c $ { WINDOW :w { ?a :p ?b } WINDOW :x { ?b :q ?c } }");
  accepts("a", "SELECT @ * $ { WINDOW ?window { ?a ?p ?b } }");
  accepts("p", "SELECT @ ?p (COUNT(*) AS ?n) $ { WINDOW :w { ?a ?p ?b } } GROUP BY ?p");
  accepts("g", "SELECT @ * $ { WINDOW :w { GRAPH ?g { ?a :p ?b . ?c :q ?d } ?g prov:generatedAtTime ?time } }");
  accepts("[]", "SELECT @ * $ { WINDOW :w { [] :p ?b ; :v ?c } }");
  accepts("[]", "SELECT @ * $ { WINDOW :w { ?a :p/:q ?b } }");
  accepts("a", "SELECT @ * $ FROM STREAM <s> [RANGE 2s] { ?a :p ?b ; :q ?c }");
  accepts("a", "SELECT @ * $ { STREAM <s> [TRIPLES 6] { ?a :p|:q ?b } }");
}

TEST_CASE("patterns over static data need not have the key") {
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :p ?b ; :v ?v } ?b :q ?c GRAPH :g { ?d :p ?e } }");
  accepts("a", "SELECT @ ?a (COUNT(?c) AS ?n) $ { WINDOW :w { ?a :p ?b } OPTIONAL { ?b :q ?c } } GROUP BY ?a");
  accepts("a", "SELECT @ ?a (COUNT(?c) AS ?n) $ { WINDOW :w { ?a :p ?b } ?b :q* ?c } GROUP BY ?a");
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :p ?b } { SELECT (COUNT(*) AS ?n) { ?s :p ?o } } }");
  accepts("a", "SELECT @ * $ { ?a :p ?b OPTIONAL { WINDOW :w { ?a :v ?v } } }");
  accepts("a", "SELECT @ * $ { { WINDOW :w { ?a :p ?b } } UNION { ?c :q ?d } }");
}

TEST_CASE("nested patterns can be split if they keep to the key") {
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :v ?v } FILTER(?v > 0) BIND(?v * 2 AS ?d) BIND(NOW() AS ?now) }");
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :p ?b OPTIONAL { ?a :v ?v FILTER(?b != :n1) } } }");
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :p ?b } MINUS { WINDOW :x { ?a :q ?c } } }");
  accepts("a", "SELECT @ * $ { WINDOW :w { { ?a :p ?b } UNION { ?c :q ?a } } }");
  accepts("b", "SELECT @ * $ { WINDOW :w { ?a :p ?b FILTER NOT EXISTS { ?b :v ?v } } }");
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :p ?b BIND(EXISTS { ?a :v ?v } AS ?has) } }");
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :p ?b { SELECT ?a (MAX(?v) AS ?top) { ?a :v ?v } GROUP BY ?a } } }");
  accepts("a", "SELECT @ * $ { { SELECT ?b ?v { WINDOW :w { ?a :p ?b ; :v ?v } } } }");
  accepts("a", "SELECT @ ?a (timestamp(?a, :p, ?b) AS ?time) $ { WINDOW :w { ?a :p ?b } }");
}

TEST_CASE("groups can be split if they include the key") {
  accepts("a", "SELECT @ ?a (AVG(?v) AS ?mean) $ { WINDOW :w { ?a :v ?v } } GROUP BY ?a HAVING(SUM(?v) > 1)");
  accepts("b", "SELECT @ (COUNT(*) AS ?n) $ { WINDOW :w { ?a :p ?b } } GROUP BY ?b");
  accepts("k", "SELECT @ ?k (COUNT(*) AS ?n) $ { WINDOW :w { ?a :p ?b } } GROUP BY (?a AS ?k)");
  accepts("a", "SELECT @ ?a ?n $ { WINDOW :w { ?a :p ?b } } AGGREGATE { (?n, COUNT, {?a}) }");
}

TEST_CASE("order, DISTINCT and LIMIT span the parts") {
  accepts("a", "SELECT @ ?a $ { WINDOW :w { ?a :v ?v } } ORDER BY DESC(?v)");
  accepts("a", "SELECT @ DISTINCT ?a $ { WINDOW :w { ?a :v ?v } }");
  accepts("a", "SELECT @ DISTINCT ?v $ { WINDOW :w { ?a :v ?v ; :p ?b } }");
  accepts("a", "SELECT @ DISTINCT ?b $ { WINDOW :w { ?a :v ?v ; :p ?b } } ORDER BY ?v LIMIT 2");
  accepts("a", "SELECT @ ?v ?a $ { WINDOW :w { ?a :v ?v } } LIMIT 2 OFFSET 1");
  accepts("a", "SELECT @ * $ { WINDOW :w { ?a :v ?v } } ORDER BY ?v OFFSET 2");
  accepts("z", "SELECT @ ?z (COUNT(*) AS ?n) $ { WINDOW :w { ?z ?p ?o } } GROUP BY ?z ORDER BY DESC(?n) LIMIT 2");
}

TEST_CASE("ASK and CONSTRUCT can be split") {
  accepts("a", "ASK @ $ { WINDOW :w { ?a :v 1 ; :p ?b } }");
  accepts("a", "CONSTRUCT @ { ?b a :Target } $ { WINDOW :w { ?a :p ?b } }");
  accepts("a", "CONSTRUCT @ { [] :from ?a ; :to ?b } $ { WINDOW :w { ?a :p ?b } }");
}

TEST_CASE("a query without a key is refused with a pattern that lacks the best one") {
  refuses("SELECT @ * $ { WINDOW :w { ?c :r ?d . ?a :p ?b ; :q ?c } }", "{ ?c <urn:r> ?d } lacks ?a");
  refuses("SELECT @ * $ { WINDOW :w { { ?a :p ?b } UNION { ?c :q ?d } } }", "{ ?c <urn:q> ?d } lacks ?a");
  refuses("SELECT @ * $ FROM STREAM <s> [NOW] { ?a :p ?b ; :v ?v . ?b :name ?n }", "meant for static data alone");
  refuses("ASK @ $ { WINDOW :w { :a :p :b } }", "no variable to spread by");
  refuses("SELECT @ * $ { ?a :p ?b }", "no pattern reads a window");
}

TEST_CASE("a query that compares the rows of several keys is refused") {
  refuses("SELECT @ (COUNT(*) AS ?n) $ { WINDOW :w { ?a :p ?b } }", "groups span several values of ?a");
  refuses("SELECT @ ?b (SUM(?v) AS ?n) $ { WINDOW :w { ?a :p ?b ; :v ?v } } GROUP BY ?b", "GROUP BY must include");
  refuses("SELECT @ * $ { WINDOW :w { ?a :p ?b OPTIONAL { ?c :q ?d } } }", "{ ?c <urn:q> ?d } is looked up");
  refuses("SELECT @ * $ { ?c :p ?d FILTER NOT EXISTS { WINDOW :w { ?a :q ?b } } }", "{ ?a <urn:q> ?b } is looked up");
  refuses("SELECT @ * $ { ?c :p ?d OPTIONAL { ?d :p ?a } MINUS { WINDOW :w { ?a :q ?b } } }", "must always bind");
  refuses("SELECT @ * $ { WINDOW :w { ?a :p ?b ; :v ?v { SELECT ?b { ?b :q ?c } } } }", "does not give ?a");
  refuses("SELECT @ * $ { { SELECT * { WINDOW :w { ?a :p ?b } } LIMIT 1 } ?b :q ?c }", "a subquery's LIMIT");
  refuses("SELECT @ * $ { WINDOW :w { ?a :p+ ?b } }", "a path with + or * over a window");
}

TEST_CASE("what might differ from part to part is refused") {
  refuses("SELECT @ * $ { BIND(RAND() AS ?r) WINDOW :w { ?a :p ?b } }", "a random value");
  refuses("SELECT @ * $ { WINDOW :w { ?a :p ?b { { ?a :q ?c } UNION {} BIND(RAND() AS ?r) } } }", "may lack ?a");
  refuses("SELECT @ * $ { WINDOW :w { ?a :p ?b } SERVICE <http://example.org/> { ?a :q ?c } }", "SERVICE");
}

TEST_CASE("DESCRIBE, Tequila and XaLib are refused") {
  refuses("DESCRIBE @ ?a $ { WINDOW :w { ?a :p ?b } }", "use CONSTRUCT");
  const ast::Query tequila = parseQuery("get { ?a <urn:p> ?b. }", {.language = ast::Language::Tequila});
  const ast::Query xaLib = parseQuery("var _a = Var('a'); q = { Select: [_a], Where: [Triple(_a, '<urn:p>', 1)] }",
                                      {.language = ast::Language::XaLib});
  for (const ast::Query* query : {&tequila, &xaLib})
    CHECK(refusalOf(*query).find("Tequila and XaLib") != std::string::npos);
}

}  // namespace weir::test
