#include <random>
#include <utility>

#include "tests/grammar/outline.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;

namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

/// In each query a backquote marks where the error should point.
void checkErrors(const Cases& cases) {
  for (auto [text, part] : cases) {
    const std::size_t mark = text.find('`');
    text.erase(mark, 1);
    const InputError error = errorOf(text);
    const std::string message = error.what();
    CAPTURE(text, message, part);
    CHECK(message.find(part) != std::string::npos);
    CHECK(error.position().column == mark + 1);
  }
}

std::string nested(const std::string& open, const std::string& middle, const std::string& close, std::size_t depth) {
  return repeated(open, depth) + middle + repeated(close, depth);
}

}  // namespace

TEST_CASE("an error shows its line with a caret") {
  CHECK(errorOf("\xEF\xBB\xBF"
                "ASK {\r\n\t?é <\\u00E9> }\r\n")
            .describe() ==
        "line 2, column 14: expected an object, but found '}'\n"
        " ?é <\\u00E9> }\n"
        "             ^");
  CHECK(errorOf("\xEF\xBB\xBF?").position().column == 1);
  CHECK(errorOf("ASK { ?s ?p '" + repeated("é", 1000) + "' ! }").position().column == 1016);
}

TEST_CASE("syntax errors say what was expected and what was found") {
  checkErrors({
      {"`", "SELECT, CONSTRUCT, ASK or DESCRIBE, but found the end of the text"},
      {"`SELECTDISTINCT * {}", "found 'SELECTDISTINCT'"},
      {"ASK { ?s `}", "expected a predicate, but found '}'"},
      {"ASK { ?s ?p ?o `?x }", "expected ',', ';', '.', a keyword such as FILTER or '}', but found '?x'"},
      {"ASK { FILTER(1 `2) }", "expected an operator or ')'"},
      {"ASK { FILTER(1 < 2 `< 3) }", "found '<'"},
      {"ASK { FILTER(1 + `) }", "expected an expression"},
      {"ASK { FILTER(SUM(`*)) }", "expected DISTINCT or an expression"},
      {"ASK { FILTER(?a`<?b&&?c>1) }", "put a space after"},
      {"ASK { FILTER(?a`<=1)FILTER(?b>2) }", "put a space after"},
      {"ASK { [] `}", "expected a predicate"},
      {"ASK { ?s ?p `<a b> }", "has no spaces"},
      {"ASK { ?s ?p `'abc\n' }", "no closing quote"},
      {"ASK { ?s ?p `'''abc' }", "no closing quote"},
      {R"(ASK { ?s ?p 'a`\d' })", R"(invalid escape '\d')"},
      {R"(ASK { ?s ?p '`\u12' })", R"(invalid escape '\u')"},
      {R"(ASK { ?s ?p '`\uD800' })", "surrogate"},
      {R"(ASK { ?s ?p '`\U00110000' })", "beyond the last"},
      {"ASK { ?s ?p '`\xE9' }", "not valid UTF-8"},
      {"ASK {} # `\xED\xA0\x80", "not valid UTF-8"},
      {"`\xFF\xFE"
       "A",
       "UTF-16"},
      {"ASK`\xC2\xA0{}", "the character U+00A0"},
      {std::string("ASK {}`\0", 8), "the character U+0000"},
      {"ASK {} LIMIT `-1", "expected a whole number"},
      {"ASK {} LIMIT 1 `LIMIT 2", "the end of the text, but found 'LIMIT'"},
      {"CONSTRUCT { ?s <p>`/<q> ?o } {}", "expected an object"},
      {"CONSTRUCT WHERE { ?s ?p ?o `FILTER(1) }", "found 'FILTER'"},
      {"ASK FROM STREAM <s> `{}", "expected a window"},
      {"ASK FROM STREAM <s> [RANGE `] {}", "a duration"},
      {"ASK FROM STREAM <s> [FROM NOW-2s TO NOW-1s`] {}", "expected STEP or SLIDE"},
      {"REGISTER QUERY `AS ASK {}", "expected a name for the query"},
      {"REGISTER QUERY a AS `REGISTER QUERY b AS ASK {}", "found 'REGISTER'"},
  });
}

TEST_CASE("near misses get suggestions") {
  checkErrors({
      {"`SELCT * {}", "did you mean SELECT?"},
      {"ASK { ?s ?p ?o `optoinal {} }", "did you mean OPTIONAL?"},
      {"ASK { ?s `A ?o }", "did you mean a?"},
      {"ASK { FILTER(`STRLN(?x)) }", "did you mean STRLEN?"},
      {"ASK { FILTER `frobnicate (?x) }", "there is no built-in function"},
      {"SELECT ?x `COUNT(*) {}", "as in (COUNT(*) AS ?n)"},
      {"ASK FROM STREAM <s> [RANGE 1s `TUMLING] {}", "did you mean TUMBLING?"},
      {"ASK FROM STREAM <s> [`TRIPLE 5] {}", "did you mean TRIPLES?"},
      {"ASK FROM STREAM <s> [RANGE 5 `MINUETS] {}", "did you mean MINUTES?"},
      {"`@prefix a: <a> .", "write PREFIX"},
      {"PREFIX city: <c> DESCRIBE `ctiy:a", "the prefix 'ctiy:' is not declared; did you mean 'city:'?"},
      {"PREFIX rdf: <r> DESCRIBE `rdfs:a", "add PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>"},
      {"DESCRIBE `http://example.org/", "goes between < and >"},
      {"REGISTER QUERY `e:q AS ASK {}", "add PREFIX e: <…>"},
      {"ASK { WINDOW `<w> {} }", "add FROM NAMED WINDOW <w>"},
      {"ASK FROM NAMED WINDOW <one> ON <s> [NOW] FROM NAMED WINDOW <two> ON <s> [NOW] { WINDOW `<tow> {} }",
       "did you mean <two>?"},
      {"ASK FROM NAMED WINDOW <w> ON <s> [NOW] { WINDOW `<s> {} }", "that is a stream, so did you mean <w>?"},
      {"ASK FROM WINDOW <w> ON <s> [NOW] { FILTER EXISTS { WINDOW `<w> {} } }", "add NAMED"},
      {"ASK FROM NAMED STREAM <s> [NOW] { WINDOW `<s> {} }", "matched with GRAPH"},
  });
}

TEST_CASE("SPARQL's rules beyond its grammar") {
  checkErrors({
      {"ASK { { ?s ?p ?o } UNION {} BIND(1 AS `?o) }", "?o is already in use, so BIND"},
      {"SELECT (1 AS `?s) { ?s ?p ?o }", "?s is already in use, so AS"},
      {"SELECT ?x (1 AS `?x) {}", "already in use"},
      {"ASK { ?s ?p ?o } GROUP BY (1 AS `?o)", "already in use"},
      {"SELECT ?s `?o { ?s ?p ?o } GROUP BY ?s", "?o is not grouped"},
      {"SELECT (COUNT(*) + `?o AS ?n) { ?s ?p ?o }", "?o is not grouped"},
      {"SELECT (`?b AS ?a) (COUNT(*) AS ?b) {}", "?b is not grouped"},
      {"ASK { `SELECT * {} GROUP BY ?s }", "SELECT * cannot"},
      {"ASK { FILTER(`COUNT(*) > 1) }", "COUNT cannot be used in FILTER"},
      {"ASK { BIND(`MAX(1) AS ?x) }", "MAX cannot be used in BIND"},
      {"ASK {} GROUP BY `MIN(?x)", "cannot be used in GROUP BY"},
      {"ASK {} HAVING EXISTS { FILTER(`COUNT(*)) }", "cannot be used in FILTER"},
      {"SELECT (SUM(1 + `AVG(?x)) AS ?y) {}", "AVG cannot be used in another aggregate"},
      {"ASK {} ORDER BY SUM(`AVG(?x))", "another aggregate"},
      {"ASK { _:a <p> 1 OPTIONAL { `_:a <q> 2 } }", "_:a is used in two basic graph patterns"},
      {"ASK { _:a <p> 1 BIND(1 AS ?x) 2 <q> `_:a }", "two basic graph patterns"},
      {"ASK { VALUES (?a ?b) { (1 2) `(1) } }", "one value for each variable: 2, not 1"},
      {"ASK { VALUES (?a `?a) {} }", "lists ?a twice"},
      {"ASK { FILTER `SUBSTR('a') }", "SUBSTR takes 2 or 3 arguments, not 1"},
      {"ASK { FILTER BOUND(`1) }", "BOUND takes a variable"},
  });
}

TEST_CASE("the rules of the stream clauses") {
  checkErrors({
      {"ASK { STREAM <s> [RANGE `0s] {} }", "range cannot be zero"},
      {"ASK { STREAM <s> [RANGE 1s STEP `PT0S] {} }", "step cannot be zero"},
      {"ASK { STREAM <s> [TRIPLES `0] {} }", "size cannot be zero"},
      {"ASK { STREAM <s> [ELEMENTS 1 STEP `0] {} }", "step cannot be zero"},
      {"ASK { STREAM <s> [ELEMENTS `99999999999999999999] {} }", "too large"},
      {"ASK { STREAM <s> [RANGE `1 MONTH] {} }", "no fixed length"},
      {"ASK { STREAM <s> [`FROM NOW-1m TO NOW-60s STEP 1s] {} }", "is empty"},
      {"ASK { STREAM <s> [`FROM NOW TO NOW-1s STEP 1s] {} }", "ends before it starts"},
      {"REGISTER QUERY q COMPUTED EVERY `0s AS ASK {}", "cannot be zero"},
      {"REGISTER QUERY `<> AS ASK {}", "cannot be empty"},
      {"`REGISTER STREAM q AS SELECT * {}", "needs CONSTRUCT or DESCRIBE"},
      {"`REGISTER STREAM q AS ASK {}", "needs CONSTRUCT or DESCRIBE"},
      {"REGISTER RSTREAM q AS SELECT `ISTREAM * {}", "conflicts"},
      {"ASK FROM WINDOW <w> ON <a> [NOW] FROM NAMED WINDOW `<w> ON <b> [ALL] {}", "<w> is declared twice"},
      {"ASK { ?s ?p ?o } AGGREGATE { (`?o, COUNT, ?s) }", "?o is already in use"},
      {"ASK { ?s ?p ?o } AGGREGATE { (?n, COUNT, ?s) } AGGREGATE { (`?n, COUNT, ?p) }", "?n is already in use"},
      {"SELECT (1 AS `?n) { ?s ?p ?o } AGGREGATE { (?n, COUNT, ?s) }", "?n is already in use"},
      {"ASK { ?room ?p ?o } AGGREGATE { (?n, COUNT, `?rom) }", "does not bind; did you mean ?room?"},
      {"ASK { ?s ?p ?o } `AGGREGATE { (?n, COUNT, ?s) } GROUP BY ?s", "together with GROUP BY"},
      {"ASK { ?s ?p ?o } `AGGREGATE { (?n, SUM, ?s) }", "write SUM(?o) or SUM(?p)"},
      {"ASK { ?s <p> 1 } `AGGREGATE { (?n, SUM, ?s) }", "binds no variable outside the group"},
      {"ASK { ?s ?p ?o } AGGREGATE { (?n, COUNT, ?s) FILTER(`MAX(?n)) }", "cannot be used in FILTER"},
      {"ASK { FILTER(`timestamp(?s)) }", "takes 3 arguments"},
  });
}

TEST_CASE("nesting is limited") {
  const auto queries = [](std::size_t depth) {
    return std::vector{
        "ASK " + nested("{", "", "}", depth),
        "ASK {" + nested("SELECT * {", "", "}", depth) + '}',
        "ASK {" + nested("FILTER NOT EXISTS {", "", "}", depth) + '}',
        "ASK { FILTER " + nested("(", "1", ")", depth) + '}',
        "ASK { FILTER " + nested("STR(-", "1", ")", depth) + '}',
        "ASK { FILTER(" + repeated("!", depth) + "?x) }",
        "ASK { ?s ?p " + nested("(", "", ")", depth) + '}',
        "ASK { ?s ?p " + nested("[ ?p ", "1", "]", depth) + '}',
        "ASK { ?s " + nested("^(", "a", ")*", depth) + " ?o }",
    };
  };
  for (const std::string& text : queries(126)) CHECK_NOTHROW(parseQuery(text));
  for (const std::string& text : queries(20'000)) {
    CHECK(errorOf(text).what() == std::string("nested too deeply: the limit is 128 levels"));
  }
  CHECK_NOTHROW(parseQuery("ASK {{{}}}", {.maxDepth = 3}));
  CHECK(errorOf("ASK {{{{}}}}", {.maxDepth = 3}).position().column == 8);
}

TEST_CASE("chains are limited where they deepen the tree") {
  const auto filter = [](const std::string& expression) { return "ASK { FILTER(" + expression + ") }"; };
  const std::string chain = repeated("+1", 300);
  CHECK_NOTHROW(parseQuery(filter("1" + repeated("+1", 512))));
  CHECK_NOTHROW(parseQuery(filter("CONCAT(1" + chain + ", 1" + chain + ") = 1" + chain)));
  CHECK_NOTHROW(parseQuery(filter("1" + repeated("||!1", 2000))));
  CHECK_NOTHROW(parseQuery("ASK { ?s a" + repeated("/a", 2000) + " (" + repeated("1 ", 2000) + ") }"));
  const std::vector tooDeep{"1" + repeated("*1", 513), "(1" + chain + ")" + chain,
                            "1 + EXISTS { FILTER(1" + chain + ") }" + chain};
  for (const std::string& text : tooDeep) {
    CHECK(std::string(errorOf(filter(text)).what()).find("the limit is 512") != std::string::npos);
  }
}

TEST_CASE("abbreviations cannot fill the memory") {
  const std::string text = "PREFIX : <" + repeated("x", 100'000) + "> DESCRIBE" + repeated(" :", 100'000);
  CHECK(std::string(errorOf(text).what()).find("the limit is 256 MiB") != std::string::npos);
}

TEST_CASE("a damaged query parses, or gets an error with a place") {
  const std::string query =
      "PREFIX : <http://e/> REGISTER ISTREAM :q COMPUTED EVERY PT1.5S AS SELECT ?s (SUM(?v * -2e1) AS ?t) "
      "FROM NAMED WINDOW :w ON :s [FROM NOW-1h30m TO NOW STEP 5 MIN] { WINDOW :w { ?s :p/^:q* [ a (1 'é\\n'@en) ] } "
      "VALUES (?v) { (UNDEF) } FILTER(!REGEX(\"\"\"\\u0041\"\"\", ?v) || ?v IN (:a, 2)) } GROUP BY ?s LIMIT 1";
  REQUIRE_NOTHROW(parseQuery(query));
  std::mt19937 random(7);
  for (int round = 0; round < 3000; ++round) {
    std::string text = query;
    const std::size_t at = random() % text.size();
    text.replace(at, random() % 8, query.substr(random() % query.size(), random() % 8));
    if (round % 4 == 0) text.resize(at);
    const InputError error = errorOf(text);
    if (error.what() == std::string("no error")) continue;
    CAPTURE(text, error.what());
    CHECK((error.position().column != 0 && error.excerpt().ends_with('^')));
    CHECK(std::string(error.what()).find("expected ,") == std::string::npos);
  }
}
