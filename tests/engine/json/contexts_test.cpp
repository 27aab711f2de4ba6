#include <map>

#include "engine/rdf/json/context_map.hpp"
#include "tests/engine/json/reading.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::testing;

namespace {

/// Takes the value of each document's @context, by its path under http://c/.
ReadOptions withContexts(const std::map<std::string, std::string>& contexts) {
  auto map = std::make_shared<ContextMap>();
  for (const auto& [path, context] : contexts)
    map->add("http://c/" + path, swapQuotes("{'@context':\n" + context + "}"));
  return {.jsonLdContexts = map};
}

std::string inContext(const std::string& context, const ReadOptions& options = {}) {
  return fromJson("{'@context': " + context + ", '@id': 's', 'p': 'x'}", options);
}

}  // namespace

TEST_CASE("a term may use terms that are defined after it, but not itself") {
  CHECK(inContext("{'p': 'a:p', 'a': 'b:a/', 'b': 'http://b/'}") == "<s> <http://b/a/p> 'x'|");
  CHECK(codeOf(inContext("{'p': 'q', 'q': 'p'}")) == "cyclic IRI mapping");
}

TEST_CASE("a property's context reaches nested nodes, and a type's does not") {
  const std::string nested = "'p': {'@id': 'b', 'p': 'x'}";
  CHECK(fromNode("'q': {'@context': {'p': 'w:p'}}", "'q': {'@id': 'a', " + nested + "}, 'p': 'y'") ==
        "<s> <v:q> <a>|<a> <w:p> <b>|<b> <w:p> 'x'|<s> <v:p> 'y'|");
  CHECK(fromNode("'T': {'@context': {'p': 'w:p'}}", nested + ", '@type': 'T'") ==
        "<s> <w:p> <b>|<b> <v:p> 'x'|<s> <#type> <v:T>|");
  CHECK(fromNode("'T': {'@context': {'p': 'w:p', '@propagate': true}}", nested + ", '@type': 'T'") ==
        "<s> <w:p> <b>|<b> <w:p> 'x'|<s> <#type> <v:T>|");
  CHECK(codeOf(fromNode("'unused': {'@context': {'@vocab': 1}}", "'p': 1")) == "invalid scoped context");
}

TEST_CASE("a protected term keeps its meaning") {
  const std::string first = "[{'@protected': true, 'p': 'v:p'}, ";
  CHECK(inContext(first + "{'p': {'@id': 'v:p'}}]") == "<s> <v:p> 'x'|");
  CHECK(codeOf(inContext(first + "{'p': 'w:p'}]")) == "protected term redefinition");
  CHECK(codeOf(inContext(first + "null]")) == "invalid context nullification");
}

TEST_CASE("@version decides where JSON-LD 1.0 and 1.1 contradict each other") {
  const std::string version = "'@version': 1.1";
  const ReadOptions based{.base = "http://b/"};
  CHECK(codeOf(inContext("{'@vocab': '#'}", based)) == "invalid vocab mapping");
  CHECK(inContext("{'@vocab': '#', " + version + "}", based) == "<http://b/s> <http://b/#p> 'x'|");

  const std::string lists = "'p': {'@list': [{'@list': []}]}";
  CHECK(codeOf(fromNode("", lists)) == "list of lists");
  CHECK(fromNode(version, lists) == "<s> <v:p> _:_n1|_:_n1 <#first> <#nil>|_:_n1 <#rest> <#nil>|");

  CHECK(fromNode("'a': {'@id': 'w:/'}", "'a:p': 'x'") == "<s> <w:/p> 'x'|");
  CHECK(fromNode("'a': {'@id': 'w:/'}, " + version, "'a:p': 'x'") == "<s> <a:p> 'x'|");

  CHECK(fromNode("'a:p': 'w:p'", "'p': 'x'") == "<s> <v:p> 'x'|");
  CHECK(codeOf(fromNode("'a:p': 'w:p'", "'a:p': 'x'")) == "invalid IRI mapping");
  CHECK(codeOf(fromNode("'a:p': 'w:p', " + version, "'p': 'x'")) == "invalid IRI mapping");
}

TEST_CASE("remote contexts come from the map") {
  ReadOptions options = withContexts({{"d/a", "['b', {'p': 'w:p', '@base': 'http://ignored/'}]"},
                                      {"d/b", "{'w': 'http://w/', 'p': 'w:old'}"},
                                      {"bad", "{'p': 7}"},
                                      {"broken", "{"}});
  CHECK(inContext("'http://c/d/a#v1'", options) == "<s> <http://w/p> 'x'|");
  CHECK(inContext("['http://c/d/a', {'p': 'w:q'}]", options) == "<s> <http://w/q> 'x'|");
  CHECK(inContext("'http://c/d/a'", options) == "<s> <http://w/p> 'x'|");
  CHECK(inContext("{'@import': 'http://c/d/b', 'w': 'http://x/'}", options) == "<s> <http://x/old> 'x'|");
  CHECK(
      inContext("'http://c/bad'", options) ==
      "1:14 invalid term definition: expected an IRI, an object or null, not 7 (line 2 of the context <http://c/bad>)");
  CHECK(inContext("'http://c/broken'", options).ends_with("the text ends (line 2 of the context <http://c/broken>)"));
  CHECK(inContext("'http://c/none'") ==
        "1:14 loading remote context failed: the setting json-ld-contexts has no copy of "
        "<http://c/none>; give one with --json-ld-context URL=FILE");
  options.base = "http://c/d/";
  CHECK(inContext("'a'", options) == "<http://c/d/s> <http://w/p> 'x'|");
}

TEST_CASE("a context may be its own term's context, but not include itself") {
  const ReadOptions options =
      withContexts({{"a", "'b'"}, {"b", "'a'"}, {"self", "{'p': {'@id': 'v:p', '@context': 'self'}}"}});
  CHECK(codeOf(inContext("'http://c/a'", options)) == "recursive context inclusion");
  CHECK(inContext("'http://c/self'", options) == "<s> <v:p> 'x'|");
}

TEST_CASE("many contexts in a row keep the latest meaning of each term") {
  CHECK(inContext("[{'p': 'v:old'}, {'p': 'v:p'}, " + repeated("{'q': 'v:q'}, ", 100) + "{}]") == "<s> <v:p> 'x'|");
}

TEST_CASE("the work that contexts cause is bounded") {
  std::map<std::string, std::string> doubling{{"40", "{}"}};
  std::string chain = "{'t0': 'v:'";
  std::string backwards = "{";
  for (int i = 0; i < 20'000; ++i) {
    const std::string next = std::to_string(i + 1);
    if (i < 40) doubling[std::to_string(i)] = "['" + next + "', '" + next + "']";
    chain += ", 't" + next + "': 't" + std::to_string(i) + ":long/'";
    backwards += "'t" + std::to_string(i) + "': 't" + next + "', ";
  }
  CHECK(codeOf(inContext("'http://c/0'", withContexts(doubling))) == "context overflow");
  CHECK(codeOf(inContext(chain + "}")) == "context overflow");
  CHECK(codeOf(inContext(backwards + "'t20000': 'v:p'}")) == "context overflow");
}
