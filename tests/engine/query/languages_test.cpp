// Tequila and XaLib against SPARQL, once and on streams.

#include <fmt/format.h>

#include <set>

#include "tests/engine/query/scenario.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

using ast::Language;

/// One pattern in the three languages. A term is written as in SPARQL.
struct Pattern {
  std::string sparql, tequila, xalib;

  void operator+=(const Pattern& next) {
    sparql += next.sparql + ' ';
    tequila += next.tequila + ' ';
    xalib += next.xalib + ", ";
  }
};

std::string inXaLib(const std::string& term) {
  if (term.starts_with('?')) return '_' + term.substr(1);
  return term.starts_with(':') ? "'<urn" + term + ">'" : term;
}

Pattern triple(Generator& generator) {
  const std::string subject = generator.expand("%n");
  const std::string predicate = generator.expand(generator.pick({"%l", "%l", "%l", "%l", "%v"}));
  const std::string object = generator.expand(generator.pick({"%v", "%v", "%n", "%n", "%i"}));
  const std::string text = fmt::format("{} {} {} .", subject, predicate, object);
  return {text, text, fmt::format("Triple({}, {}, {})", inXaLib(subject), inXaLib(predicate), inXaLib(object))};
}

Pattern triples(Generator& generator) {
  Pattern all;
  for (int left = 1 + generator.below(2); left != 0; --left) all += triple(generator);
  return all;
}

Pattern filter(Generator& generator) {
  const std::string left = generator.expand("%v");
  const std::string sign = generator.pick({"=", "!=", "!=", "<", ">=", "bound"});
  const std::string right = generator.expand(sign.ends_with('=') && sign != ">=" ? "%n" : "%i");
  if (sign == "bound")
    return {"FILTER(BOUND(" + left + "))", "filter bound(" + left + ").", "IsBound(" + inXaLib(left) + ")"};
  return {fmt::format("FILTER({} {} {})", left, sign, right), fmt::format("filter {} {} {} .", left, sign, right),
          fmt::format("Filter({}, '{}', {})", inXaLib(left), sign == "=" ? "==" : sign, inXaLib(right))};
}

/// Bindings flow into a nested group from the left in two of the languages and not in SPARQL. So that this makes no
/// difference, only the outermost group has optionals, and its filter is last.
Pattern part(Generator& generator) {
  const int kind = generator.below(6);
  const Pattern a = triples(generator);
  if (kind == 0) return {"OPTIONAL {" + a.sparql + "}", "optional {" + a.tequila + "}", "Optional(" + a.xalib + ")"};
  if (kind == 1)
    return {"GRAPH :g {" + a.sparql + "}", "{" + a.tequila + "} from source :g", "Graph('<urn:g>', " + a.xalib + ")"};
  if (kind != 2) return triple(generator);
  Pattern b = part(generator);
  if (b.sparql.starts_with("OPTIONAL")) return b;
  return {fmt::format("{{{}}} UNION {{{}}}", a.sparql, b.sparql), fmt::format("{{{}}} union {}", a.tequila, b.tequila),
          fmt::format("Union(Group({}), {})", a.xalib, b.xalib)};
}

Pattern randomPattern(Generator& generator) {
  Pattern all;
  for (int left = 1 + generator.below(3); left != 0; --left) all += part(generator);
  if (generator.below(3) == 0) all += filter(generator);
  return all;
}

/// Each solution as one triple.
constexpr const char* packed =
    "concat(coalesce(str(?a), '-'), coalesce(str(?b), '-'), coalesce(str(?c), '-'), coalesce(str(?d), '-'))";

std::multiset<std::string> rowsIn(std::string text) {
  std::multiset<std::string> rows;
  for (std::size_t end = text.rfind(" | "); end != std::string::npos; end = text.rfind(" | ")) {
    rows.insert(text.substr(end + 3));
    text.resize(end);
  }
  rows.insert(text);
  return rows;
}

bool agreeOnce(unsigned seed) {
  Generator generator(seed);
  Harness weir;
  weir.load(turtleOf(generator.triples(14)));
  weir.load(":g { " + turtleOf(generator.triples(10)) + " }");
  const auto [sparql, tequila, xalib] = randomPattern(generator);
  const bool distinct = generator.below(2) == 0;
  INFO("seed " << seed << "\n" << sparql << "\n" << tequila << "\n" << xalib);
  const std::string rows = weir.answer(fmt::format("SELECT {} ?a ?b ?c {{ {} }}", distinct ? "DISTINCT" : "", sparql));
  const std::string graph =
      weir.answer(fmt::format("CONSTRUCT {{ :s :is ?x }} {{ {{ {} }} BIND({} AS ?x) }}", sparql, packed));
  weir.language = Language::XaLib;
  REQUIRE(rowsIn(weir.answer(fmt::format("{{Select: [_a, _b, _c], Distinct: {}, Where: [{}]}}", distinct, xalib))) ==
          rowsIn(rows));
  weir.language = Language::Tequila;
  REQUIRE(rowsIn(weir.answer(fmt::format("get {{ construct :s :is ({}). }} where {{ {} }}", packed, tequila))) ==
          rowsIn(graph));
  return !rows.empty();
}

/// The backtracking engine is restarted, and puts its evaluations aside, at random points.
bool agreeOnStreams(unsigned seed) {
  Generator generator(seed);
  const auto [sparql, tequila, xalib] = randomPattern(generator);
  const std::string window = randomWindow(generator);
  const std::string header = fmt::format("REGISTER {} q AS FROM STREAM <s> {} FROM STREAM <t> [ELEMENTS 3] ",
                                         generator.pick({"RSTREAM", "ISTREAM", "DSTREAM"}), window);
  INFO("seed " << seed << "\n" << header << sparql);
  Harness steady;
  steady.now = at(0);
  Saved saved({.stepsPerTurn = static_cast<std::size_t>(5 + generator.below(200))});
  const std::size_t dataset = header.find("FROM");
  steady.add(fmt::format("{} CONSTRUCT {{ :s :is ?x }} {} {{ SELECT DISTINCT ({} AS ?x) {{ {} }} }}",
                         header.substr(0, dataset), header.substr(dataset), packed, sparql));
  steady.add(fmt::format("SELECT RSTREAM ?a ?b ?c {} {{ {} }}", header.substr(dataset), sparql), "rows");
  saved->language = Language::Tequila;
  saved->add(fmt::format("{} get {{ construct :s :is ({}). }} where {{ {} }}", header, packed, tequila));
  saved->language = Language::XaLib;
  saved->add(fmt::format("{{Select: [_a, _b, _c], Where: [{}], From: [{{Stream: 's', Window: '{}'}}, "
                         "{{Stream: '<t>', Window: 'ELEMENTS 3'}}]}}",
                         xalib, window),
             "rows");

  std::map<std::string, Lines> got;
  const auto takeAll = [&] {
    for (const char* name : {"q", "rows"}) std::ranges::copy(saved->reports(name), std::back_inserter(got[name]));
  };
  const auto catchUp = [&] {
    saved->tick(0);
    while (saved->engine.resume()) {
    }
    takeAll();
  };
  double now = 1;
  for (int step = 0; step < 40; ++step) {
    now += 0.25 * generator.below(3);
    const std::string stream = generator.pick({"s", "t"});
    const std::string data = turtleOf(generator.triples(1 + generator.below(5)));
    if (generator.below(10) == 0) {
      catchUp();  // Or the change would show in earlier evaluations than it does in the other engine.
      for (Harness* each : {&steady, saved.weir.get()}) each->load(":g { " + data + " } " + data, LoadMode::Replace);
    } else {
      for (Harness* each : {&steady, saved.weir.get()}) each->feed(element(now, data), stream);
    }
    if (generator.below(2) == 0) saved->engine.resume();
    takeAll();
    if (generator.below(3) == 0) saved.restart();
  }
  catchUp();
  bool reported = false;
  for (const char* name : {"q", "rows"}) {
    const Lines expected = steady.reports(name);
    REQUIRE(got[name].size() == expected.size());
    for (std::size_t n = 0; n < expected.size(); ++n) {
      const auto split = [](const std::string& line) {
        const std::size_t colon = line.find(':');
        return std::pair(line.substr(0, colon), rowsIn(line.substr(std::min(colon + 2, line.size()))));
      };
      REQUIRE(split(got[name][n]) == split(expected[n]));
      reported |= !expected[n].ends_with(':');
    }
    CHECK(saved->engine.queryStatus(name).elements == steady.engine.queryStatus(name).elements);
  }
  return reported;
}

}  // namespace

TEST_CASE("Tequila and XaLib agree with SPARQL") {
  CHECK(countSeeds(0, 600, agreeOnce) > 150);
  CHECK(countSeeds(0, 60, agreeOnStreams) > 20);
}

TEST_CASE("Tequila and XaLib agree with SPARQL, on many more seeds", "[.thorough]") {
  CHECK(countSeeds(600, 20'000, agreeOnce) > 5000);
  CHECK(countSeeds(60, 2000, agreeOnStreams) > 700);
}

TEST_CASE("a constructed blank node lasts as long as its solution, and is its query's own") {
  Saved weir;
  weir->language = Language::Tequila;
  const std::string body =
      "FROM NAMED WINDOW :w ON <s> [ELEMENTS 2] :alert(?x) { construct ?new :of ?x; a :Alert. } "
      "get { match ?x :v ?n. from source :w use :alert(?x) }";
  weir->add("REGISTER ISTREAM q AS " + body);
  weir->add("REGISTER ISTREAM other AS " + body, "other");
  weir->feed(element(1, ":b :v 1"));
  const Lines first = weir->reports();
  CHECK(first != weir->reports("other"));
  weir.restart();
  weir->feed(element(2, ":a :v 1"));
  CHECK(weir->received.at(0).rows.size() == 2);
  CHECK(weir->reports().at(0).find(first.at(0).substr(3, 24)) == std::string::npos);
}

TEST_CASE("a long evaluation holds up no other query, and survives a sweep") {
  Harness weir({.limits = {.steps = 20'000, .stepsPerTurn = 100}});
  weir.add("SELECT ?n { STREAM <s> [ELEMENTS 1] { ?x :v ?n } }", "quick");
  weir.language = Language::Tequila;
  weir.add(
      "FROM STREAM <s> [ELEMENTS 1] :f(?n) { { filter ?n = 0. construct ('x' + ?n). } else use :f((?n - 1)) } "
      "get { match ?x :v ?n. use :f(?n) }");
  weir.feed(element(1, ":a :v 500") + element(2, ":a :v -1") + element(3, ":a :v 1"));
  CHECK(weir.reports("quick") == Lines{"1: 500", "2: -1", "3: 1"});
  CHECK(weir.reports().empty());
  CHECK(weir.engine.owesReports("s", at(1)));
  CHECK_FALSE(weir.engine.owesReports("s", at(0.5)));
  CHECK_FALSE(weir.engine.owesReports("t", at(1)));
  weir.engine.removeQuery("quick");
  SECTION("in turns") {
    while (weir.engine.resume()) weir.engine.relieveMemory();
  }
  SECTION("before a change to static data") {
    for (const char* data : {":s :p 1 .", ":s :p 2 ."}) {
      weir.load(data);
      weir.tick(1);
    }
  }
  CHECK(weir.reports().at(0).ends_with(" x0"));
  CHECK(weir.engine.queryStatus("q").error.ends_with("max-steps, in the pattern <urn:f> at line 2"));
}

}  // namespace weir::test
