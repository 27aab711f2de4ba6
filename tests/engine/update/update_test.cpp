#include "grammar/update.hpp"

#include <algorithm>

#include "engine/engine.hpp"
#include "engine/rdf/read.hpp"
#include "tests/support/catch.hpp"

using namespace weir;

namespace {

using Lines = std::vector<std::string>;

/// Sorted rows, each as the texts of its terms.
Lines linesOf(const TermTable& table) {
  Lines lines(table.size());
  for (std::size_t row = 0; row < table.size(); ++row) {
    for (std::size_t column = 0; column < table.width(); ++column) {
      if (const TermView term = table.at(row, column)) lines[row].append(column == 0 ? "" : " ").append(term.text());
    }
  }
  std::ranges::sort(lines);
  return lines;
}

class Fixture : public EngineListener {
public:
  explicit Fixture(EngineOptions options = {}) : engine(std::move(options), *this) {}

  std::vector<ast::Warning> update(const std::string& text) { return engine.update(parseUpdate(text), now); }
  Lines select(const std::string& text) { return linesOf(engine.answer(parseQuery(text), now).rows); }
  Lines graphs() { return select("SELECT ?g { GRAPH ?g {} }"); }
  [[nodiscard]] Lines quads() const { return linesOf(engine.quads({})); }

  /// Returns the rows that the element causes to be reported.
  Lines feed(const std::string& turtle) {
    now += std::chrono::seconds(1);
    engine.feed("s", std::make_shared<const Message>(makeMessage(readRdf(turtle, {}))), {}, now);
    return std::exchange(reported_, {});
  }

  Instant now{std::chrono::seconds(1000)};
  Engine engine;

private:
  void onReport(const Report& report) override {
    std::ranges::copy(linesOf(report.rows), std::back_inserter(reported_));
  }

  Lines reported_;
};

}  // namespace

TEST_CASE_METHOD(Fixture, "data is inserted and deleted as a set") {
  update("INSERT DATA { <a> <p> 1, 1, 2 GRAPH <g> { <a> <p> 1 } }");
  update("DELETE DATA { <a> <p> 1, 3 GRAPH <none> { <a> <p> 2 } }");
  CHECK(quads() == Lines{"a p 1 g", "a p 2"});
  CHECK(graphs() == Lines{"g"});
}

TEST_CASE_METHOD(Fixture, "WHERE is answered before any edit, and all deletions come before the insertions") {
  update(
      "INSERT DATA { <a> <p> 1, 2, 3 } ; DELETE { ?s <p> ?n } INSERT { ?s <p> ?m } WHERE { ?s <p> ?n BIND(?n + 1 AS "
      "?m) }");
  CHECK(quads() == Lines{"a p 2", "a p 3", "a p 4"});
  update("DELETE WHERE { ?s <p> 2, ?n }");
  CHECK(quads().empty());
}

TEST_CASE_METHOD(Fixture, "WITH and USING choose the graphs") {
  update("INSERT DATA { <a> <p> 0 GRAPH <g> { <a> <p> 1 } GRAPH <h> { <a> <p> 2 } }");
  const auto seen = [&](const std::string& with, const std::string& usingClauses) {
    update(with + " INSERT { GRAPH <out> { ?g <saw> ?n } } " + usingClauses +
           " WHERE { { ?s <p> ?n BIND(<default> AS ?g) } UNION { GRAPH ?g { ?s <p> ?n } } }");
    const Lines lines = select("SELECT ?g ?n { GRAPH <out> { ?g <saw> ?n } }");
    update("DROP GRAPH <out>");
    return lines;
  };
  CHECK(seen("", "") == Lines{"default 0", "g 1", "h 2"});
  CHECK(seen("WITH <g>", "") == Lines{"default 1", "g 1", "h 2"});
  CHECK(seen("WITH <g>", "USING <h>") == Lines{"default 2"});
  CHECK(seen("WITH <g>", "USING NAMED <h>") == Lines{"h 2"});
  update(
      "WITH <g> DELETE { ?s <p> ?n } INSERT { ?s <q> ?n } WHERE { ?s <p> ?n } ; WITH <new> INSERT { <b> <p> 3 } WHERE "
      "{}");
  CHECK(quads() == Lines{"a p 0", "a p 2 h", "a q 1 g", "b p 3 new"});
}

TEST_CASE_METHOD(Fixture, "unbound triples are left out, and illegal ones with a warning") {
  update("INSERT DATA { <a> <p> 1 }");
  CHECK(update("DELETE { GRAPH ?none { <a> <p> 1 } } INSERT { <a> <q> ?none GRAPH ?none { <a> <q> 2 } } WHERE {}")
            .empty());
  const auto warnings = update(
      "INSERT { ?n <q> 1 . <a> ?n 1 . <a> <q> ?n GRAPH ?n { <a> <q> 1 } GRAPH ?b { <a> <q> 1 } }"
      "WHERE { <a> <p> ?n BIND(BNODE() AS ?b) }");
  CHECK(quads() == Lines{"a p 1", "a q 1"});
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].text.starts_with("left out 4 triples"));
}

TEST_CASE_METHOD(Fixture, "blank nodes are new for each request and solution, and shared between its graphs") {
  for (int round = 0; round < 2; ++round) {
    engine.load({}, readRdf("_:b <p> 1 .", {}), LoadMode::Merge);
    update("INSERT DATA { _:b <p> 1 GRAPH <g> { _:b <p> 1 } }");
    update("INSERT { _:b <p> 1 GRAPH <g> { _:b <p> 1 } } WHERE { VALUES ?unused { 1 1 } }");
    update("INSERT { ?b <p> 1 } WHERE { BIND(BNODE('b') AS ?b) }");
  }
  CHECK(select("SELECT ?b { ?b <p> 1 }").size() == 10);
  CHECK(select("SELECT ?b { ?b <p> 1 GRAPH <g> { ?b <p> 1 } }").size() == 6);
  update("DELETE { ?b <p> 1 } INSERT { ?b <q> 1 } WHERE { GRAPH <g> { ?b <p> 1 } }");
  CHECK(select("SELECT ?b { ?b <q> 1 GRAPH <g> { ?b <p> 1 } }").size() == 6);
  CHECK(select("SELECT ?b { ?b <p> 1 }").size() == 4);
}

TEST_CASE_METHOD(Fixture, "graphs are created, emptied, copied and dropped") {
  update(
      "INSERT DATA { <a> <p> 0 GRAPH <g> { <a> <p> 1 } } ; CREATE GRAPH <empty> ; ADD DEFAULT TO <g> ; MOVE <g> TO "
      "<g>");
  CHECK(quads() == Lines{"a p 0", "a p 0 g", "a p 1 g"});
  update("MOVE <g> TO <h> ; COPY <empty> TO DEFAULT ; COPY SILENT <none> TO <h> ; CREATE SILENT GRAPH <h>");
  CHECK(quads() == Lines{"a p 0 h", "a p 1 h"});
  update("COPY <h> TO DEFAULT ; CLEAR NAMED");
  CHECK(quads() == Lines{"a p 0", "a p 1"});
  CHECK(graphs() == Lines{"empty", "h"});
  update("DROP ALL");
  CHECK(quads().empty());
  CHECK(graphs().empty());
}

TEST_CASE_METHOD(Fixture, "an operation that fails undoes those before it") {
  update("INSERT DATA { <a> <p> 1 GRAPH <g> { <a> <p> 2 } }");
  for (const std::string failing :
       {"DROP GRAPH <g>", "CLEAR GRAPH <g>", "ADD <g> TO <h>", "CREATE GRAPH <h>", "LOAD <d>",
        "INSERT {} WHERE { FILTER(<unknown>()) }", "INSERT {} WHERE { STREAM <none> [ALL] {} }"}) {
    CAPTURE(failing);
    CHECK_THROWS_AS(update("DROP ALL ; INSERT DATA { GRAPH <h> { <b> <p> 3 } } ; " + failing), InputError);
    CHECK(quads() == Lines{"a p 1", "a p 2 g"});
    CHECK(graphs() == Lines{"g"});
  }
  CHECK(update("LOAD SILENT <d> INTO GRAPH <h>").size() == 1);
  CHECK(graphs() == Lines{"g"});
}

TEST_CASE("terms that only the undoing needs outlive an update that fills the dictionary") {
  Fixture test;
  test.update("INSERT DATA { <kept> <p> 'only here' }");
  std::string numbers;
  for (int number = 0; number < 150; ++number) numbers += std::to_string(number) + ' ';
  const std::string fill = "INSERT { <a> <p> ?text } WHERE { VALUES ?x {" + numbers + "} VALUES ?y {" + numbers +
                           "} BIND(CONCAT(STR(?x), '" + std::string(500, '-') + "', STR(?y)) AS ?text) } ;";
  CHECK_THROWS_AS(test.update("CLEAR ALL ;" + fill + "DELETE WHERE { ?s ?p ?o } ; LOAD <d>"), InputError);
  CHECK(test.quads() == Lines{"kept p only here"});
  test.update("");
  CHECK(test.engine.termCount() == 3);
}

TEST_CASE("an update that is interrupted changes nothing") {
  Fixture test({.checkpoint = [] { throw std::runtime_error("stop"); }});
  std::string objects = "0";
  for (int number = 1; number < 20'000; ++number) objects += ',' + std::to_string(number);
  CHECK_THROWS_WITH(test.update("INSERT DATA { <a> <p> " + objects + " }"), "stop");
  CHECK(test.quads().empty());
}

TEST_CASE_METHOD(Fixture, "a running query sees the net change of an update, and nothing of a failed one") {
  update("INSERT DATA { <a> <name> 'old' . <b> <name> 'same' }");
  const std::string query =
      "SELECT ISTREAM ?name (BNODE() AS ?drawn) { STREAM <s> [ALL] { ?x <on> 1 } ?x <name> ?name }";
  engine.registerQuery({"q", query, parseQuery(query)}, now);
  CHECK(feed("<a> <on> 1 . <b> <on> 1 .").size() == 2);
  const std::uint64_t changes = engine.plan("q").changes;

  CHECK_THROWS_AS(update("CLEAR ALL ; INSERT DATA { <a> <name> 'failed' } ; LOAD <d>"), InputError);
  CHECK(feed("<x> <y> 1 .").empty());
  CHECK(engine.plan("q").changes == changes);

  update(
      "CLEAR ALL ; INSERT DATA { <a> <name> 'brief', 'new' . <b> <name> 'same' } ; DELETE DATA { <a> <name> 'brief' }");
  const Lines rows = feed("<x> <y> 2 .");
  REQUIRE(rows.size() == 1);
  CHECK(rows[0].starts_with("new "));
  CHECK(engine.plan("q").changes == changes + 2);
}

TEST_CASE_METHOD(Fixture, "WHERE reads what a stream retains") {
  for (const char* reading : {"<a> <level> 9 .", "<a> <level> 3 .", "<a> <level> 2 ."}) feed(reading);
  update(
      "INSERT { ?s <peak> ?peak } WHERE {"
      "  SELECT ?s (MAX(?n) AS ?peak) { STREAM <s> [ELEMENTS 2] { ?s <level> ?n } } GROUP BY ?s }");
  CHECK(quads() == Lines{"a peak 3"});
}
