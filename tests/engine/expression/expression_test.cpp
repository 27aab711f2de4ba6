#include <array>
#include <tuple>
#include <vector>

#include "engine/value/order.hpp"
#include "tests/engine/expression/fixture.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {

TEST_CASE_METHOD(ExpressionFixture, "a test reads its row and interns nothing") {
  const auto filter = compile("?a * 2 > 196.0 && ?a != ?b && REGEX(CONCAT(STR(?a), 'x'), '^9')");
  const Term high = term("98.5");
  const Term low = term("98");
  const Term same = term("98.50");
  const std::size_t terms = dictionary.size();
  CHECK(filter->test(std::array{high, low}));
  CHECK_FALSE(filter->test(std::array{low, high}));
  CHECK_FALSE(filter->test(std::array{high, same}));
  CHECK_FALSE(filter->test(std::array{high, Term()}));
  CHECK(dictionary.size() == terms);
}

TEST_CASE_METHOD(ExpressionFixture, "a marked expression survives a sweep") {
  const auto expression = compile("CONCAT(?a, UCASE('b'), 'c')");
  expression->mark();
  dictionary.sweep();
  CHECK(dictionary.size() == 2);
  CHECK(show(expression->evaluate(std::array{term("'a'")})) == "'aBc'");
}

TEST_CASE_METHOD(ExpressionFixture, "a pattern from the row may change, or be invalid") {
  const auto regex = compile("REGEX(?a, ?b)");
  const Term text = term("'sensor 7'");
  for (int i = 0; i < 100; ++i) {
    CHECK(regex->test(std::array{text, term("' " + std::to_string(i % 50) + "$'")}) == (i % 50 == 7));
  }
  CHECK_FALSE(regex->evaluate(std::array{text, term("'('")}));
}

TEST_CASE_METHOD(ExpressionFixture, "a call that can never work is refused with its place and cause") {
  const auto repeated = [](const std::string& piece) {
    std::string pattern;
    for (int i = 0; i <= 1000; ++i) pattern += piece;
    return "REGEX(?a, '" + pattern + "')";
  };
  const std::vector<std::pair<std::string, std::string>> cases = {
      {repeated(R"(\\w)"), "too many escapes"},
      {repeated("[a-"), "too many class subtractions"},
      {":distance(?a)", "unknown function <http://example.org/distance>"},
      {"xsd:gYear(?a)", "unknown function"},
      {"math:pow(?a)", "math#pow> takes 2 arguments, not 1"},
      {R"(REGEX(?a, '(a)\\1'))", R"(back-reference \1)"},
      {"REGEX(?a, 'a(?=b)')", "look-ahead"},
      {R"(REGEX(?a, '\\p{IsElvish}'))", "not a Unicode block"},
      {"REPLACE(?a, '[a', '')", "not closed"},
      {"REGEX(?a, '(a')", "missing )"},
      {"REGEX(?a, 'a{1001}')", "1000"},
      {"REGEX(?a, 'a', 'g')", "flags"},
  };
  for (const auto& [text, cause] : cases) {
    INFO(text);
    try {
      compile("1 + " + text);
      FAIL("it compiled");
    } catch (const InputError& error) {
      INFO(error.what());
      CHECK(std::string(error.what()).find(cause) != std::string::npos);
      CHECK(error.position().line == 2);
      CHECK(error.position().column == 5);
    }
  }
}

TEST_CASE_METHOD(ExpressionFixture, "numbers too long for arithmetic still compare") {
  const std::string longest(1000, '9');
  CHECK(show(term(longest + " - 1")) == "integer " + longest.substr(1) + '8');
  CHECK_FALSE(term(longest + " + 1"));
  CHECK_FALSE(term(longest + "9 * 0"));
  CHECK(show(term(longest + "99 > " + longest + "98")) == "boolean true");
}

TEST_CASE_METHOD(ExpressionFixture, "a string cannot grow without limit") {
  const Term text = term('\'' + std::string(10'000, 'x') + '\'');
  CHECK_FALSE(compile("REPLACE(?a, 'x', ?a)")->evaluate(std::array{text}));
}

TEST_CASE_METHOD(ExpressionFixture, "random functions depend on the seed and the call alone") {
  const auto draw = [this](const char* text, const char* seed, const char* number) {
    ast::Expression call = parse(text);
    call.arguments.insert(call.arguments.begin(), {parse(seed), parse(number)});
    return compileExpression(call, {dictionary, {}, {}})->evaluate({});
  };
  const std::vector<std::pair<const char*, const char*>> shapes = {
      {"RAND()", "DATATYPE(?a) = xsd:double && ?a >= 0 && ?a < 1"},
      {"UUID()", "isIRI(?a) && REGEX(STR(?a), '^urn:uuid:[-0-9a-f]{36}$')"},
      {"STRUUID()", "REGEX(?a, '^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$')"},
      {"BNODE()", "isBlank(?a)"},
  };
  for (const auto& [call, shape] : shapes) {
    INFO(call);
    const Term drawn = draw(call, "'s'", "1");
    CHECK(compile(shape)->test(std::array{drawn}));
    CHECK(drawn == draw(call, "'s'", "1"));
    CHECK(drawn != draw(call, "'s'", "2"));
    CHECK(drawn != draw(call, "'t'", "1"));
  }
  const Term labelled = draw("BNODE('a b')", "'s'", "1");
  CHECK(labelled.text().find_first_not_of("n0123456789abcdef") == std::string_view::npos);
  CHECK(labelled == draw("BNODE('a b')", "'s'", "2"));
  CHECK(labelled != draw("BNODE('a c')", "'s'", "1"));
  CHECK(labelled != draw("BNODE('a b')", "'t'", "1"));
  CHECK_FALSE(draw("BNODE(1)", "'s'", "1"));
}

TEST_CASE_METHOD(ExpressionFixture, "terms have one total order") {
  // Terms on one line are equal in value.
  const std::vector<std::vector<std::string>> ladder = {
      {":a"},
      {":a-b"},
      {"'-INF'^^xsd:double", "'-INF'^^xsd:float"},
      {'-' + std::string(400, '9')},
      {"-1"},
      {"-0e0", "0", "0.0"},
      {"0." + std::string(400, '0') + '1'},
      {"5e-324"},
      {"0.1"},
      {"0.1e0"},
      {"'0.1'^^xsd:float"},
      {"'1'^^xsd:byte", "1", "1.0", "1e0"},
      {"9007199254740992", "9007199254740992e0"},
      {"9007199254740993"},
      {std::string(400, '9')},
      {"'INF'^^xsd:double"},
      {"'NaN'^^xsd:double", "'NaN'^^xsd:float"},
      {"'0'^^xsd:boolean", "false"},
      {"true"},
      {"'2024-01-01T12:00:00+05:00'^^xsd:dateTime"},
      {"'2024-01-01T08:00:00'^^xsd:dateTime", "'2024-01-01T08:00:00Z'^^xsd:dateTime"},
      {"'2024-01-01T08:00:00.000000001Z'^^xsd:dateTime"},
      {"'2000-01-01'^^xsd:date"},
      {"'08:00:00'^^xsd:time"},
      {"'PT60M'^^xsd:duration", "'PT1H'^^xsd:dayTimeDuration"},
      {"'P1M'^^xsd:yearMonthDuration"},
      {"''"},
      {"'a long text'"},
      {"'a long text'@en"},
      {"'a long text!'"},
      {"'é'"},
      {"'a'^^:type"},
      {"'a'^^xsd:integer"},
  };
  std::vector<std::pair<std::size_t, Term>> steps = {{0, Term()}, {1, dictionary.intern("_:z")}};
  for (std::size_t step = 0; step < ladder.size(); ++step) {
    for (const std::string& text : ladder[step]) steps.emplace_back(step + 2, term(text));
  }
  for (const auto& [stepA, a] : steps) {
    for (const auto& [stepB, b] : steps) {
      INFO(show(a) << " and " << show(b));
      CHECK((OrderedTerm(a).compareValue(OrderedTerm(b)) == (stepA <=> stepB)));
      CHECK(((OrderedTerm(a) <=> OrderedTerm(b)) == (std::tuple(stepA, a.view()) <=> std::tuple(stepB, b.view()))));
    }
  }
}

}  // namespace weir::test
