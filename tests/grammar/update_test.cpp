#include "grammar/update.hpp"

#include "tests/grammar/outline.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;
using Kind = ast::Operation::Kind;

namespace {

InputError updateErrorOf(const std::string& text, const ParseOptions& options = {}) {
  try {
    parseUpdate(text, options);
  } catch (const InputError& error) {
    return error;
  }
  return InputError("no error");
}

bool says(const InputError& error, std::string_view part) {
  return std::string_view(error.what()).find(part) != std::string_view::npos;
}

const std::string& firstObjectOf(const ast::Operation& operation) {
  return operation.inserted.at(0).triples.at(0).object.value;
}

}  // namespace

TEST_CASE("operations follow one another, each under the declarations before it") {
  const ast::Update update = parseUpdate(
      "PREFIX a: <urn:1:> insert data { a:s a:p a:o } ; PREFIX a: <urn:2:> INSERT DATA { a:s a:p a:o } ;"
      "LOAD SILENT a:d INTO GRAPH a:g ; CLEAR NAMED ; DROP SILENT ALL ; CREATE GRAPH a:g ;"
      "ADD a:g TO DEFAULT ; MOVE DEFAULT TO GRAPH a:g ; COPY GRAPH a:g TO a:h ;");
  std::vector<Kind> kinds(update.operations.size());
  std::ranges::transform(update.operations, kinds.begin(), &ast::Operation::kind);
  REQUIRE(kinds == std::vector{Kind::Modify, Kind::Modify, Kind::Load, Kind::Clear, Kind::Drop, Kind::Create, Kind::Add,
                               Kind::Move, Kind::Copy});
  CHECK(firstObjectOf(update.operations[0]) == "urn:1:o");
  CHECK(firstObjectOf(update.operations[1]) == "urn:2:o");
  CHECK(update.operations[2].silent);
  CHECK(update.operations[3].target.kind == ast::GraphReference::Kind::AllNamed);
  CHECK(update.operations[8].source.name.value == "urn:2:g");
  CHECK(update.operations[8].target.name.value == "urn:2:h");
  CHECK(parseUpdate("BASE <urn:b> # nothing to do").operations.empty());
}

TEST_CASE("DELETE WHERE has its template as its pattern") {
  const std::string quads = "{ ?s <p> ?o GRAPH ?g { ?o <q> 1, 2 } . ?s <r> ?x }";
  CHECK(outline(parseUpdate("DELETE WHERE " + quads).operations.at(0).where->select.where) ==
        outline(parse("ASK " + quads).select.where));
}

TEST_CASE("errors in an update name the place and the cause") {
  // A backquote marks where the error should point.
  for (auto [text, part] : std::vector<std::pair<std::string, std::string>>{
           {"`INSRT DATA {}", "did you mean INSERT?"},
           {"INSERT `WHERE {}", "expected DATA or '{'"},
           {"DELETE { ?s ?p ?o } `", "expected INSERT, USING or WHERE"},
           {"CLEAR ALL `CLEAR ALL", "expected ';' or the end"},
           {"CLEAR ALL ; `;", "an operation such as"},
           {"DROP `<g>", "GRAPH, DEFAULT, NAMED or ALL"},
           {"WITH <g> INSERT `DATA {}", "expected '{'"},
           {"INSERT DATA { <s> <p> `?o }", "the variable ?o"},
           {"DELETE DATA { GRAPH `?g {} }", "the variable ?g"},
           {"INSERT DATA { `1 <p> <o> }", "a literal cannot be the subject"},
           {"INSERT DATA { <s> <p>`/<q> <o> }", "expected an object"},
           {"INSERT DATA { GRAPH <g> { `GRAPH <h> {} } }", "found 'GRAPH'"},
           {"DELETE DATA { <s> <p> `[] }", "blank node"},
           {"DELETE WHERE { `_:b <p> ?o }", "blank node"},
           {"DELETE { ?s <p> (`1) } WHERE {}", "blank node"},
           {"INSERT DATA { _:b <p> 1 } ; INSERT DATA { `_:b <p> 2 }", "two operations"},
           {"INSERT {} WHERE { WINDOW `<w> {} }", "write STREAM"},
           {"INSERT {} WHERE { ?s ?p ?o BIND(1 AS `?o) }", "already in use"},
           {"PREFIX a: <a> `SELECT * {}", "this is a query"},
       }) {
    const std::size_t mark = text.find('`');
    const InputError error = updateErrorOf(text.erase(mark, 1));
    CAPTURE(text, error.what(), part);
    CHECK(says(error, part));
    CHECK(error.position().column == mark + 1);
  }
  CHECK(says(errorOf("PREFIX a: <a> DROP ALL"), "this is an update"));
}

TEST_CASE("templates and patterns may use a label again in the next operation") {
  CHECK(parseUpdate(repeated("INSERT { _:a <p> 1 } WHERE { _:b <p> 2 } ;", 2)).operations.size() == 2);
}

TEST_CASE("an update's depth is limited, but not its length") {
  CHECK(says(updateErrorOf("INSERT DATA { <s> <p> (((1))) }", {.maxDepth = 3}), "nested too deeply"));
  CHECK(parseUpdate(repeated("CLEAR ALL ;", 20'000)).operations.size() == 20'000);
  const ast::Update large = parseUpdate("INSERT DATA {" + repeated("<urn:s> <urn:p> 'o' . ", 50'000) + '}');
  CHECK(large.operations.at(0).inserted.at(0).triples.size() == 50'000);
}

TEST_CASE("a relative IRI in data stays as written unless there is a base") {
  const auto object = [](const std::string& text) { return firstObjectOf(parseUpdate(text).operations.at(0)); };
  const std::string data = "INSERT DATA { GRAPH <http://example.org/a/g> { <s> <p> <o> } }";
  CHECK(object(data) == "o");
  CHECK(object("BASE <http://example.org/b/> " + data) == "http://example.org/b/o");
}

TEST_CASE("an update is recognised by its first keyword") {
  CHECK(looksLikeUpdate("# SELECT\nprefix select:<urn:a#> BASE <urn:b>\n with <g> DELETE"));
  CHECK_FALSE(looksLikeUpdate("PREFIX insert: <urn:a> ASK { insert:a ?p 'DROP ALL' }"));
  CHECK_FALSE(looksLikeUpdate("PREFIX"));
  CHECK_FALSE(looksLikeUpdate(""));
}
