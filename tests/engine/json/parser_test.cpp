#include "engine/json/parser.hpp"

#include "engine/json/canonical.hpp"
#include "engine/json/fault.hpp"
#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

using namespace weir;

namespace {

/// Each document in canonical form, or else the error.
std::string parsed(std::string_view text) {
  return testing::outcome([&] {
    try {
      std::string all;
      for (json::Parser parser(text, 8); !parser.atEnd();) all += json::canonical(parser.next().root()) + ';';
      return all;
    } catch (const json::Fault& fault) {
      throw fault.locatedIn(text);
    }
  });
}

}  // namespace

TEST_CASE("JSON values keep their order, spelling and line") {
  json::Parser parser("{\"z\": [1.10,\r\n[[]], 123456789012345678901234567890],\r\"a\": true}", 8);
  const json::Document document = parser.next();
  std::string seen;
  for (const auto [key, value] : document.root().members()) {
    seen += key.text();
    for (const json::Value& item : value.items()) seen += ' ' + std::to_string(item.line()) + ':' + describe(item);
  }
  CHECK(seen == "z 1:1.10 2:an array 2:123456789012345678901234567890a 3:true");
  CHECK(document.root().find("a")->isTrue());
  CHECK(document.root().find("b") == nullptr);
}

TEST_CASE("JSON documents may follow each other") {
  CHECK(parsed("{}\n[1]{\"a\":null} \n") == R"({};[1];{"a":null};)");
}

TEST_CASE("canonical JSON sorts keys as UTF-16, and writes numbers as ECMAScript does") {
  CHECK(parsed(R"({"\uFF21":1, "\ud83c\udf0a":2, "b":"\/\u001F\n\u00e9"})") == R"({"b":"/\u001f\né","🌊":2,"Ａ":1};)");
  CHECK(parsed("[-0, 2.50, 12e2, 1e21, 1e20, 0.000001, -15e-8]") ==
        "[0,2.5,1200,1e+21,100000000000000000000,0.000001,-1.5e-7];");
  CHECK(parsed("[1e999]") == "1:2 the number is too large for canonical JSON");
}

TEST_CASE("a fault in JSON has its place and cause") {
  CHECK(parsed("{\"é\": 1,\n \"\\u00e9\": 2}") ==
        "2:2 the object already has the key \"é\", on line 1; put several values in an array");
  CHECK(parsed(R"(["é\ud800x"])") == R"(1:4 \ud800 is half a surrogate pair)");
  CHECK(parsed(R"(["\udc00\udc00"])") == R"(1:3 \udc00 is half a surrogate pair)");
  CHECK(parsed(R"("\u12)") == R"(1:2 \u needs four hexadecimal digits)");
  CHECK(parsed(R"("\x")") == R"(1:2 this is no escape in JSON; a backslash itself is written \\)");
  CHECK(parsed("[\"a\n\"]") == "1:2 the string is not closed on its line");
  CHECK(parsed("[1,]") == "1:4 JSON allows no comma before ']'");
  CHECK(parsed("[1 2]") == "1:4 expected ',' or ']', not '2'");
  CHECK(parsed("[01]") == "1:2 a JSON number has no leading zero");
  CHECK(parsed("[1.]") == "1:4 expected a digit, not ']'");
  CHECK(parsed("[NaN]") == "1:2 expected a JSON value, not 'NaN'");
  CHECK(parsed("{a: 1}") == "1:2 expected a key in double quotes, not 'a'");
  CHECK(parsed("[// one") == "1:2 expected a JSON value; JSON has no comments");
  CHECK(parsed("{\"a\":") == "1:6 expected a JSON value, but the text ends");
  CHECK(parsed("[[[[[[[[]]]]]]]]") == "[[[[[[[[]]]]]]]];");
  CHECK(parsed(std::string(100'000, '[')) == "1:9 brackets nest more than 8 deep, the limit max-depth");
}
