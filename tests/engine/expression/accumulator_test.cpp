#include "engine/expression/accumulator.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <set>
#include <vector>

#include "engine/value/order.hpp"
#include "tests/engine/expression/fixture.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

using enum ast::AggregateFunction;

/// The definitions of SPARQL 1.1 §18.5.1, written with expressions.
class Recomputation : public ExpressionFixture {
public:
  Term recompute(const AggregateSpec& spec, std::vector<Term> values) {
    std::ranges::sort(values, {}, [](Term value) { return OrderedTerm(value); });
    if (spec.distinct) values.erase(std::unique(values.begin(), values.end()), values.end());
    const bool failed = std::erase(values, Term()) > 0;
    const Term count = dictionary.intern(literalKey(std::to_string(values.size()), vocabulary::xsdInteger));
    if (spec.function == Count) return count;
    if (failed && spec.function != Sample) return {};
    if (spec.function == GroupConcat) return trim_->evaluate(std::array{fold(*join_, empty_, values)});
    if (spec.function == Sum || spec.function == Avg) {
      const Term sum = fold(*add_, zero_, values);
      return spec.function == Sum || values.empty() ? sum : divide_->evaluate(std::array{sum, count});
    }
    if (values.empty()) return {};
    return spec.function == Max ? values.back() : values.front();
  }

private:
  static Term fold(const Expression& step, Term result, const std::vector<Term>& values) {
    for (const Term value : values) result = step.evaluate(std::array{result, value});
    return result;
  }

  std::unique_ptr<Expression> add_ = compile("?a + ?b");
  std::unique_ptr<Expression> divide_ = compile("?a / ?b");
  std::unique_ptr<Expression> join_ = compile("CONCAT(?a, ' ', STR(?b))");
  std::unique_ptr<Expression> trim_ = compile("SUBSTR(?a, 2)");
  Term zero_ = term("0");
  Term empty_ = term("''");
};

}  // namespace

TEST_CASE_METHOD(ExpressionFixture, "an aggregate depends on the values held, not on those that have left") {
  struct Case {
    AggregateSpec spec;
    std::vector<std::string> held;
    std::string expected;
  };
  const std::vector<Case> cases = {
      {{Count}, {}, "integer 0"},
      {{Count}, {"1", "1", "?none"}, "integer 2"},
      {{Count, true}, {"1", "1", "1.0", "?none"}, "integer 2"},
      {{Sum}, {}, "integer 0"},
      {{Sum}, {"1", "'2'^^xsd:byte"}, "integer 3"},
      {{Sum}, {"0.1", "0.2", "1"}, "decimal 1.3"},
      {{Sum}, {"1", "'0.5'^^xsd:float"}, "float 1.5E0"},
      {{Sum}, {"1e100", "1e0", "-1e100"}, "double 1.0E0"},
      {{Sum}, {"1e308", "1e308", "-1e308"}, "double 1.0E308"},
      {{Sum}, {"-9007199254740992e0", "-1e0"}, "double -9.007199254740992E15"},
      {{Sum}, {"9007199254740992e0", "1e0", "1e-300"}, "double 9.007199254740994E15"},
      {{Sum}, {"5e-324", "5e-324"}, "double 1.0E-323"},
      {{Sum}, {"1e999", "1"}, "double INF"},
      {{Sum}, {"1e999", "-1e999"}, "double NaN"},
      {{Sum}, {"1", "'2'"}, "error"},
      {{Sum, true}, {"2", "2", "3"}, "integer 5"},
      {{Avg}, {}, "integer 0"},
      {{Avg}, {"1", "2", "2"}, "decimal 1.666666666666666666"},
      {{Avg}, {"1", "2e0"}, "double 1.5E0"},
      {{Avg}, {"1", "?none"}, "error"},
      {{Min}, {}, "error"},
      {{Min}, {"10", "9.50", "'a'"}, "decimal 9.50"},
      {{Max}, {"10", "9.5", ":x"}, "integer 10"},
      {{Max}, {"10", "?none"}, "error"},
      {{Sample}, {"?none", "2", "1"}, "integer 1"},
      {{GroupConcat}, {}, "''"},
      {{GroupConcat, false, ", "}, {"'b'@en", "''", "'b'@en"}, "', b, b'"},
      {{GroupConcat, true}, {"'b'", "'a'", "'b'"}, "'a b'"},
      {{GroupConcat}, {"'a'", "1"}, "'1 a'"},
  };
  const std::vector<std::string> passing = {
      "?none", ":x", "'text'", "0e0 / 0", "1e999", "1.7e308", "1e-320", "0.1e0", "0." + std::string(60, '3')};
  for (const auto& [spec, held, expected] : cases) {
    CAPTURE(held, expected);
    const auto accumulator = makeAccumulator(spec);
    for (const auto& text : passing) accumulator->add(term(text), 3'000'000'000'000);
    for (const auto& text : held) accumulator->add(term(text), 1);
    for (const auto& text : passing) accumulator->add(term(text), -3'000'000'000'000);
    CHECK(show(accumulator->result(dictionary)) == expected);
  }
}

TEST_CASE_METHOD(Recomputation, "accumulators agree with recomputation") {
  // The floats and doubles are small dyadic numbers, so that adding them in turn is exact too.
  const std::vector<std::vector<std::string>> pools = {
      {"1", "01", "-7", "0.1", "2.50", std::string(38, '9'), "0." + std::string(37, '0') + '1'},
      {"3", "-0.25", "1.5e0", "'0.5'^^xsd:float", "1e999", "-1e999", "0e0 / 0", "?none"},
      {"'a'", "'a'@en", "''", "'b'", ":x", "?none"},
  };
  std::mt19937 random(7);
  for (const auto& texts : pools) {
    std::vector<Term> pool(texts.size());
    std::ranges::transform(texts, pool.begin(), [this](const std::string& text) { return term(text); });
    for (const auto function : {Count, Sum, Avg, Min, Max, Sample, GroupConcat}) {
      for (const AggregateSpec& spec : {AggregateSpec{function, false}, AggregateSpec{function, true}}) {
        const auto accumulator = makeAccumulator(spec);
        std::vector<Term> held;
        for (int step = 0; step < 300; ++step) {
          const bool adding = random() % 8 >= held.size();
          const Term value = adding ? pool[random() % pool.size()] : held[random() % held.size()];
          const auto copies = static_cast<Weight>(1 + random() % (adding ? 3 : std::ranges::count(held, value)));
          accumulator->add(value, adding ? copies : -copies);
          if (adding) held.insert(held.end(), copies, value);
          for (Weight i = 0; !adding && i < copies; ++i) held.erase(std::ranges::find(held, value));
          CAPTURE(function, spec.distinct, step);
          REQUIRE(show(accumulator->result(dictionary)) == show(recompute(spec, held)));
        }
      }
    }
  }
}

TEST_CASE_METHOD(ExpressionFixture, "a large group keeps its extremes through sweeps, and gives its memory back") {
  const AggregateSpec minSpec{Min};
  const AggregateSpec maxSpec{Max};
  const auto least = makeAccumulator(minSpec);
  const auto greatest = makeAccumulator(maxSpec);
  const auto termOf = [this](int n) {  // These differ only in their last digits, so comparing them reads their text.
    return dictionary.intern(iriKey("http://example.org/" + std::to_string(100'000 + n)));
  };
  std::vector<int> numbers(3000);
  std::iota(numbers.begin(), numbers.end(), 0);
  std::mt19937 random(11);
  std::set<int> held;
  for (const Weight weight : {1, -1}) {
    std::ranges::shuffle(numbers, random);
    for (const int n : numbers) {
      for (Accumulator* accumulator : {least.get(), greatest.get()}) accumulator->add(termOf(n), weight);
      if (!held.erase(n)) held.insert(n);
      if (n % 100 == 0) {
        least->mark();
        greatest->mark();
        dictionary.sweep();
      }
      REQUIRE(least->result(dictionary) == (held.empty() ? Term() : termOf(*held.begin())));
      REQUIRE(greatest->result(dictionary) == (held.empty() ? Term() : termOf(*held.rbegin())));
    }
  }
  CHECK(least->memoryBytes() < 1000);
}

}  // namespace weir::test
