#include "tests/engine/json/reading.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::testing;

TEST_CASE("JSON-LD gives statements in the order written, with their lines") {
  CHECK(fromNode("", "'z': {'@id': 'o', 'y': 1}, '@type': 'T', 'a': [true, null, 'x']") ==
        "<s> <v:z> <o>|<o> <v:y> '1'^^<#integer>|<s> <#type> <v:T>|<s> <v:a> 'true'^^<#boolean>|<s> <v:a> 'x'|");
  BlockBuilder output;
  readJson("{\"v:p\": [\n1,\n\n2]}", {}, {}, output);
  CHECK(output.list().at(0).line == 2);
  CHECK(output.list().at(1).line == 4);
}

TEST_CASE("JSON-LD graphs") {
  CHECK(fromJson("{'v:t': 'now', '@id': 'e', '@graph': {'@id': 's', 'v:p': 'x'}, '@context': {}}") ==
        "<e> <v:t> 'now'|<s> <v:p> 'x' <e>|");
  CHECK(fromJson("{'@id': 'e', '@graph': []}") == "<e>|");
  CHECK(fromJson("{'@graph': {'@id': 's', 'v:p': 'x'}}") == "<s> <v:p> 'x'|");
  CHECK(fromJson("[{'@graph': {'@id': 's', 'v:p': 'x'}}]") == "<s> <v:p> 'x' _:_n1|");
  CHECK(fromNode("'g': {'@container': '@graph'}", "'g': {'@id': 'a', 'p': 'x'}") ==
        "<s> <v:g> _:_n1|<a> <v:p> 'x' _:_n1|");
}

TEST_CASE("JSON Lines share blank labels, which become valid in N-Triples, but no context") {
  CHECK(fromJson("{'@id': '_:a b', 'v:p': {}}\n{'@id': '_:a b', 'v:p': [{}, {'@id': '_:_n1'}, {'@id': '_:'}]}") ==
        "_:a_20b <v:p> _:_n1|_:a_20b <v:p> _:_n2|_:a_20b <v:p> _:_5Fn1|_:a_20b <v:p> _:_|");
  CHECK(fromJson("{'@context': {'p': 'v:p'}, 'p': 'x'}\n{'p': 'x'}").starts_with("2:1 this is plain JSON"));
}

TEST_CASE("JSON-LD numbers") {
  const auto object = [](const std::string& value) { return fromNode("", "'p': " + value).substr(10); };
  CHECK(object("21.5") == "'2.15E1'^^<#double>|");
  CHECK(object("5.0") == "'5'^^<#integer>|");
  CHECK(object("-0") == "'0'^^<#integer>|");
  CHECK(object("12e2") == "'1200'^^<#integer>|");
  CHECK(object("1e21") == "'1.0E21'^^<#double>|");
  CHECK(object("9007199254740993.0") == "'9007199254740993'^^<#integer>|");
  CHECK(object("123456789012345678901234567890") == "'123456789012345678901234567890'^^<#integer>|");
  CHECK(object("{'@value': 5, '@type': 'http://www.w3.org/2001/XMLSchema#double'}") == "'5.0E0'^^<#double>|");
  CHECK(object("{'@value': 21.50, '@type': 'http://www.w3.org/2001/XMLSchema#decimal'}") == "'21.50'^^<#decimal>|");
}

TEST_CASE("JSON-LD terms coerce their values") {
  CHECK(fromNode("'p': {'@type': '@id'}, 'q': {'@type': '@vocab'}", "'p': 'o', 'q': 'o'") ==
        "<s> <v:p> <o>|<s> <v:q> <v:o>|");
  CHECK(fromNode("'@language': 'en-GB', 'q': {'@language': null}", "'p': 'x', 'q': 'y'") ==
        "<s> <v:p> 'x'@en-gb|<s> <v:q> 'y'|");
  CHECK(fromNode("'p': {'@type': '@json'}", "'p': {'b': 1.0, 'a': null}") == "<s> <v:p> '{'a':null,'b':1}'^^<#JSON>|");
  CHECK(fromNode("'r': {'@reverse': 'p'}", "'r': {'@id': 'a'}, '@reverse': {'q': {'@id': 'b'}}") ==
        "<a> <v:p> <s>|<b> <v:q> <s>|");
  CHECK(fromNode("'n': '@nest'", "'n': {'p': 'x'}, '@included': {'@id': 'a', 'q': 'y'}") ==
        "<s> <v:p> 'x'|<a> <v:q> 'y'|");
}

TEST_CASE("JSON-LD containers") {
  const auto in = [](const std::string& container, const std::string& value) {
    return fromNode("'p': {'@container': " + container + "}", "'p': " + value);
  };
  CHECK(in("'@list'", "['a', []]") ==
        "<s> <v:p> _:_n1|_:_n1 <#first> 'a'|_:_n1 <#rest> _:_n2|_:_n2 <#first> <#nil>|_:_n2 <#rest> <#nil>|");
  CHECK(in("'@language'", "{'de': 'x', '@none': ['y']}") == "<s> <v:p> 'x'@de|<s> <v:p> 'y'|");
  CHECK(in("'@index'", "{'k': 'x'}") == "<s> <v:p> 'x'|");
  CHECK(in("'@index', '@index': 'q'", "{'k': {'@id': 'o'}}") == "<s> <v:p> <o>|<o> <v:q> 'k'|");
  CHECK(in("'@id'", "{'o': {'q': 'x'}}") == "<s> <v:p> <o>|<o> <v:q> 'x'|");
  CHECK(in("'@type'", "{'T': 'o'}") == "<s> <v:p> <o>|<o> <#type> <v:T>|");
  CHECK(in("['@graph', '@id']", "{'g': {'@id': 'a', 'q': 'x'}}") == "<s> <v:p> <g>|<a> <v:q> 'x' <g>|");
}

TEST_CASE("a relative IRI in JSON-LD stays as written only if no base is given") {
  const std::string text = "{'@context': {'@base': null}, '@id': 's', 'v:p': 'x'}";
  CHECK(fromJson(text) == "<s> <v:p> 'x'|");
  CHECK(fromJson(text, {.base = "http://b/"}) == "!line 1: a node is dropped with its triples: 's' is a relative IRI");
  CHECK(fromJson("{'@id': '../s', 'v:p': 'x'}", {.base = "http://b/c/d"}) == "<http://b/s> <v:p> 'x'|");
}

TEST_CASE("all that JSON-LD drops is warned of") {
  CHECK(fromJson("[{'@id': 's', 'v:p': 'x',\n'unit': 1},\n{'unit': 2}]") ==
        "<s> <v:p> 'x'|!line 2: the key 'unit' maps to no IRI, and is dropped with all it holds (2 times)");
  CHECK(fromNode("", "'_:p': {'@id': 'a', 'q': 'x'}") ==
        "<a> <v:q> 'x'|!line 1: the key '_:p' is dropped: '_:p' is a blank node, and cannot be a predicate");
  CHECK(fromNode("", "'p': {'@id': 'a>b'}") ==
        "!line 1: a node under 'p' is dropped with its triples: 'a>b' is not a well-formed IRI");
  CHECK(fromNode("", "'p': {'@value': 'x', '@language': 'en_US'}") ==
        "!line 1: a value under 'p' is dropped: 'en_US' is not a well-formed language tag");
  CHECK(fromNode("'T': null", "'@type': 'T'") ==
        "!line 1: a node under '@type' is dropped with its triples: 'T' maps to no IRI");
  CHECK(fromNode("", "'@vocab': 'w:'") == "!line 1: the key '@vocab' means nothing here, and is dropped");
  CHECK(fromNode("", "'p': {'@language': 'en'}") == "!line 1: an object with @language and no @value is dropped");
  CHECK(fromJson("[7, {'@list': [1]}]") ==
        "!line 1: the value 7 belongs to no property, and is dropped!line 1: a list belongs to no property, and is "
        "dropped");

  std::string many = "{'@id': 's'";
  for (int i = 0; i < 25; ++i) many += ", 'k" + std::to_string(i) + "': 1";
  CHECK(
      fromJson(many + "}")
          .ends_with("'k19' maps to no IRI, and is dropped with all it holds!and 5 more dropped by JSON-LD\"s rules"));
}

TEST_CASE("plain JSON is an error, and an empty document is none") {
  CHECK(fromJson("[{'level': 4}]").starts_with("1:1 this is plain JSON with no @context"));
  CHECK(fromJson("{'data': {'rows': [{'type': 'level', 'value': 4}]}}").starts_with("1:1 this is plain JSON"));
  CHECK(fromJson("4") == "1:1 a JSON-LD document is an object or an array, not 4");
  CHECK(fromJson("{} []").empty());
}

TEST_CASE("a fault in JSON-LD has its place, its code and plain words") {
  CHECK(fromJson("{'v:p':\n  {'@id': 7}}") == "2:11 invalid @id value: expected a string, not 7");
  CHECK(codeOf(fromNode("'id': '@id'", "'id': 't'")) == "colliding keywords");
  CHECK(codeOf(fromNode("", "'p': {'@value': 1, 'q': 2}")) == "invalid value object");
  CHECK(codeOf(fromNode("", "'p': {'@value': 1, '@type': 'a b'}")) == "invalid typed value");
  CHECK(codeOf(fromNode("", "'p': {'@set': [], '@id': 'a'}")) == "invalid set or list object");
  CHECK(codeOf(fromNode("", "'@reverse': {'p': 1}")) == "invalid reverse property value");
  CHECK(codeOf(fromNode("", "'@reverse': {'@value': 1}")) == "invalid reverse property map");
}

TEST_CASE("JSON-LD at the greatest depth that can be set fits the stack") {
  const std::string text = repeated("{'v:p':", 512) + "1" + repeated("}", 512);
  CHECK(fromJson(text, {.maxDepth = 512}).ends_with("_:_n512 <v:p> '1'^^<#integer>|"));
}

TEST_CASE("RDF/JSON is known by its shape") {
  CHECK(fromJson(
            "{'_:a': {'v:p': [{'type': 'uri', 'value': 'o'}, {'type': 'bnode', 'value': '_:b'},"
            "{'type': 'literal', 'value': 'x', 'lang': 'EN'}, {'type': 'literal', 'value': '1', 'datatype': 'v:d'}]}}",
            {.base = "http://b/"}) == "_:a <v:p> <http://b/o>|_:a <v:p> _:b|_:a <v:p> 'x'@en|_:a <v:p> '1'^^<v:d>|");
  CHECK(fromJson("{'v:p': {'v:q': [{'@value': 'x'}]}}") == "_:_n1 <v:p> _:_n2|_:_n2 <v:q> 'x'|");
}

TEST_CASE("a fault in RDF/JSON has its place and cause") {
  const auto value = [](const std::string& object) { return fromJson("{'v:s': {'v:p': [\n" + object + "]}}"); };
  CHECK(value("{'value': 'x'}") == "2:1 RDF/JSON needs both 'type' and 'value' here");
  CHECK(value("{'type': 'iri', 'value': 'x'}") ==
        "2:10 RDF/JSON needs the type 'uri', 'literal' or 'bnode', not 'iri'");
  CHECK(value("{'type': 'uri', 'value': 'a b'}") == "2:26 RDF/JSON needs an IRI, not 'a b'");
  CHECK(value("{'type': 'literal', 'value': 4}") == "2:30 RDF/JSON needs a string, not 4");
  CHECK(value("{'lang': '', 'type': 'literal', 'value': 'x'}") == "2:10 RDF/JSON needs a language tag, not ''");
  CHECK(value("{'language': 'en', 'type': 'literal', 'value': 'x'}").starts_with("2:2 RDF/JSON needs the key"));
  CHECK(fromJson("[]", {}, JsonSyntax::RdfJson) == "1:1 RDF/JSON needs an object of subjects, not an array");
}
