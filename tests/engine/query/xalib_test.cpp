#include <fmt/format.h>

#include "engine/report/write.hpp"
#include "tests/engine/query/harness.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

struct XaLib {
  explicit XaLib(const std::string& data) {
    weir.language = ast::Language::XaLib;
    weir.load(data);
  }

  std::string operator()(const std::string& selected, const std::string& where, const std::string& more = "") {
    return weir.answer(
        fmt::format("q = {{ Prefix: {{u: 'urn:'}}, Select: [{}], Where: [{}], {} }}", selected, where, more));
  }

  bool holds(const std::string& filter) { return (*this)("_a", "In(1, _a), Filter(" + filter + ")") == "1"; }
  std::string valueOf(const std::string& fun) { return (*this)("_a", "Fun(" + fun + ", _a)"); }

  std::string json(const std::string& query) {
    std::string text;
    writeAnswer(text, weir.engine.answer(weir.request(query).query, weir.now), Format::Json);
    return text.substr(0, text.size() - 1);
  }

  std::string errorOf(const std::string& query) {
    try {
      return "no error: " + weir.answer(query);
    } catch (const InputError& error) {
      return fmt::format("{}:{} {}", error.position().line - 1, error.position().column, error.what());
    }
  }

  Harness weir;
};

constexpr const char* town = ":a :p :b, :c ; :v 1 . :b :p :c ; :v 2 ; :in :h . :g { :x :p :y } :h { :x :p :y, :z }";

}  // namespace

TEST_CASE("XaLib: triples, groups, optionals and unions") {
  XaLib ask(town);
  CHECK(ask("_a, _b", "Triple(_a, '<u:p>', _b)") == "a b | a c | b c");
  CHECK(ask("_a, _c", "Triple(_a, '<u:p>', _b), Group(Triple(_b, '<urn:v>', _c))") == "a 2");
  CHECK(ask("_a", "Triple(_a, '<u:p>', _a)").empty());
  CHECK(ask("_b, _c", "Triple('<u:a>', '<u:p>', _b), Optional(Triple(_b, '<u:v>', _c))") == "b 2 | c -");
  CHECK(ask("_a, _b", "Optional(Triple('<u:a>', '<u:p>', _a), Triple(_a, '<u:none>', _b))") == "- -");
  CHECK(ask("_a", "Optional(Triple('<u:a>', '<u:p>', _a)), Filter(_a, '==', 1)").empty());
  CHECK(
      ask("_a, _b", "Union(Triple('<u:b>', '<u:v>', _a), Triple(_a, '<u:none>', _b), Triple('<u:a>', '<u:v>', _b))") ==
      "2 - | - 1");
  CHECK(ask("_a", "Union(In(1, _a), In(2, _b)), IsBound(_a)") == "1");
  CHECK(ask("_a", "Union()").empty());
}

TEST_CASE("XaLib: From, With and Graph") {
  XaLib ask(town);
  CHECK(ask("_a", "Triple(_b, _c, _a)", "From: ['<u:g>', 'urn:h']") == "y | z");
  CHECK(ask("_a", "Triple(_b, _c, _a)", "With: ['<u:g>']").empty());
  CHECK(ask("_a, _b", "Graph(_a, Triple(_c, _d, _b))", "With: ['<u:h>', '<u:g>', '<u:h>']") == "h y | h z | g y");
  CHECK(ask("_a", "Graph(_a, Triple(_c, _d, _b))").empty());
  CHECK(ask("_a", "Graph('<u:g>', Triple(_b, _c, _a)), Triple('<u:a>', '<u:v>', 1)") == "y");
  CHECK(ask("_a", "Triple('<u:b>', '<u:in>', _d), Graph(_d, Triple(_b, _c, _a))") == "y | z");
  CHECK(ask("_a", "Graph('<u:missing>', Triple(_b, _c, _a))").empty());
}

TEST_CASE("XaLib: Resources, ArcsOut, ArcsIn and In") {
  XaLib ask(town);
  CHECK(ask("_a", "Resources(_a)") == "a | b | c | h");
  CHECK(ask("_a", "In('<u:c>', '<u:x>', 1, '<u:a>', _a), Resources(_a)") == "c | a");
  CHECK(ask("_a", "ArcsOut('<u:a>', _a)") == "p | v");
  CHECK(ask("_a", "ArcsOut(_a, '<u:p>')") == "a | b");
  CHECK(ask("_a", "ArcsOut('<u:c>', _a)").empty());
  CHECK(ask("_a", "ArcsIn('<u:c>', _a)") == "p");
  CHECK(ask("_a", "ArcsIn(_a, '<u:v>')") == "1 | 2");
  CHECK(ask("_a", "ArcsIn('<u:a>', _a)").empty());
  CHECK(ask("_a", "In([3, 'x'], 1, 3, _a)") == "3 | x | 1");
  CHECK(ask("_b", "Triple(_b, '<u:v>', _a), In(2, 2, '1', _a)") == "b");
  CHECK(ask("_a", "In([], _a)").empty());
}

TEST_CASE("XaLib: Limit, Distinct and initial values") {
  XaLib ask(town);
  CHECK(ask("_a", "Triple(_a, '<u:p>', _b)", "Limit: 2") == "a | a");
  CHECK(ask("_a", "Triple(_a, _c, _b)", "Limit: 2, Distinct: true") == "a | b");
  CHECK(ask("_a", "Triple(_a, _c, _b)", "Limit: 0").empty());
  CHECK(ask.weir.answer("var _e = new Var('e', '<urn:b>'), _f = new Var('f', 2); ({Select: [_a, _e], Where: "
                        "[Triple(_e, _a, _f)]})") == "v b");
}

TEST_CASE("XaLib: a literal matches by its value") {
  XaLib ask(R"(:int :v 7 . :short :v "+07"^^xsd:short . :text :v "7" . :tagged :v "7"@en . :decimal :v 7.5 .
               :utc :v "2026-01-01T00:00:00Z"^^xsd:dateTime . :local :v "2026-01-01T01:00:00.0+01:00"^^xsd:dateTime .)");
  CHECK(ask("_a", "Triple(_a, '<u:v>', 7)") == "int | short");
  CHECK(ask("_a", "Fun(3, '+', 4, _b), Triple(_a, _c, _b)") == "int | short");
  CHECK(ask("_a", "Triple(_a, '<u:v>', '7')") == "tagged | text");
  CHECK(ask("_a", "Triple(_a, '<u:v>', _b), In('7.5', new Date('2026-01-01'), _b)") == "decimal | local | utc");
  CHECK(ask("_a", "Triple(_a, '<u:v>', new Date(1767225600000))") == "local | utc");
  CHECK(ask("_a", "ArcsIn(7, _a)") == "v");
  CHECK(ask("_a", "Triple('<u:text>', '<u:v>', _b), Triple(_a, '<u:v>', _b)") == "text");
  CHECK(ask("_b", "In(7, '7', _c), Triple(_a, '<u:v>', _c), Triple(_a, '<u:v>', _b)", "Distinct: true") == "7 | 7");
  ask.weir.load(":later :v '007'^^xsd:integer .");
  CHECK(ask("_a", "Triple(_a, '<u:v>', 7)") == "int | later | short");
  ask.weir.load(":only :v '7'^^xsd:byte .", LoadMode::Replace);
  CHECK(ask("_a", "Triple(_a, '<u:v>', 7)") == "only");

  ask.weir.add("{Select: [_a], From: [{Stream: '<s>', Window: 'ELEMENTS 1'}], Where: [Triple(_a, '<urn:w>', 'x')]}");
  ask.weir.feed(element(1, ":one :w 'x'@en") + element(2, ":two :w 'x'@de"));
  CHECK(ask.weir.reports() == Lines{"1: one", "2: two"});
}

TEST_CASE("XaLib: Filter") {
  XaLib ask("");
  for (const char* filter : {"1, '==', 1",
                             "1, '!=', 2",
                             "2, '<', 10",
                             "2, '<=', 2",
                             "'2', '>', '10'",
                             "'b', '>=', 'b'",
                             "1, '!=', '1'",
                             "'<u:a>', '==', '<urn:a>'",
                             "'<u:a>', '!=', 'urn:a'",
                             "new Date('2026-01-01T01:00:00+02:00'), '<', new Date('2026-01-01')",
                             "'Abc', '=~', /^a.C$/i",
                             "'abc', '!~', /^b/",
                             "'<u:a>', '=~', /^urn/",
                             R"(12, '=~', /^\d+$/)",
                             R"('a\nb', '=~', /^b/m)",
                             R"('a\nb', '!~', /a.b/)",
                             R"('a\nb', '=~', /a.b/s)",
                             R"('a/\u00a0', '=~', /a[/]\s/)",
                             R"('\ud83d\ude00é', '=~', /^\uD83D\uDE00\u{e9}$/u)",
                             R"('z[', '=~', /\z[[]/)",
                             "'a', '!~', /[]/"}) {
    CAPTURE(filter);
    CHECK(ask.holds(filter));
  }
  for (const char* filter : {"1, '==', '1'", "1, '!=', 1", "1, '<', '2'", "1, '<=', '1'", "'2', '>', 1", "1, '>=', 2",
                             "_b, '!=', 1", "_b, '!~', /a/", "'abc', '=~', /B/", "'abc', '!~', /b/"}) {
    CAPTURE(filter);
    CHECK_FALSE(ask.holds(filter));
  }
}

TEST_CASE("XaLib: Fun") {
  XaLib ask("");
  const std::vector<std::pair<const char*, const char*>> cases{{"1, '+', '2'", "3"},
                                                               {"'-1', '-', 0x10", "-17"},
                                                               {"6, '*', -7", "-42"},
                                                               {"7, '/', 2", "4"},
                                                               {"-7, '/', 2", "-3"},
                                                               {"7, '/', -2", "-3"},
                                                               {"-8, '/', 3", "-3"},
                                                               {"-7, '%', 3", "-1"},
                                                               {"1, '/', 0", "Inf"},
                                                               {"1, '%', '0'", "Inf"},
                                                               {"'1.5', '+', 1", "NaN"},
                                                               {"'a', '/', 0", "NaN"},
                                                               {"'<u:a>', '*', 1", "NaN"},
                                                               {"_b, '-', 1", "NaN"},
                                                               {"9223372036854775807, '+', 1", "NaN"},
                                                               {"'a', 'concat', 1", "a1"},
                                                               {"_b, 'concat', 1", ""},
                                                               {"'ab12', 'match', /[a-z](\\d)/", "1"},
                                                               {"'ab12', 'match', /\\d+/", "12"},
                                                               {"'ab', 'match', /\\d/", ""}};
  for (const auto& [fun, value] : cases) {
    CAPTURE(fun);
    CHECK(ask.valueOf(fun) == value);
  }
  CHECK(ask("_a", "In(1, 2, 3, _a), Fun(1, '+', 1, _a)") == "2");
}

TEST_CASE("XaLib: results") {
  XaLib ask(R"(<urn:long:a> :v "+07"^^xsd:int, 1.5, 'a"b'@en, <x:y> .)");
  const std::string rest = "Select: [_a, _b, _c], Where: [Triple(_a, _d, _b)]";
  CHECK(ask.json("{Prefix: {u: 'urn:', l: 'urn:long:'}, " + rest + "}") ==
        R"({"rows":[{"a":"<l:a>","b":7},{"a":"<l:a>","b":"1.5"},{"a":"<l:a>","b":"a\"b"},{"a":"<l:a>","b":"<x:y>"}]})");
  CHECK(
      ask.json(
          R"({startDelimiter: '"[', endDelimiter: '', Select: [_a, _b], Where: [Triple(_a, _d, '"[x:y'), In('<b>', _b)]})") ==
      R"({"rows":[{"a":"\"[urn:long:a","b":"<b>"}]})");
  CHECK(ask.json("{RDFResults: true, Select: [_a], Where: [In('<x:y>', _a)]}") ==
        R"({"head":{"vars":["a"]},"results":{"bindings":[{"a":{"type":"uri","value":"x:y"}}]}})");
}

TEST_CASE("XaLib: the script is read, and never run") {
  XaLib ask("");
  CHECK(ask.weir.answer(R"(// A comment.
      const _x = new Var('x') /* Another. */
      let q = { "Where": [new In('it\'s', "\x41\
B", _x,),], Select: [_x,], };)") == "it's | AB");
  const auto where = [&](const std::string& elements) {
    return ask.errorOf("{Select: [], Where: [\n" + elements + "]}");
  };
  CHECK(where("Tripel(_a, _b, _c)") == "2:1 'Tripel' is not an element; did you mean Triple?");
  CHECK(where("Triple(_a, _b)") == "2:1 expected Triple(subject, predicate, object), but this has 2 arguments");
  CHECK(where("IsBound(_name)") == "2:9 _name is not declared; add var _name = new Var(\"name\")");
  CHECK(where("In('a' + 'b', _a)") == "2:8 expected ',' or ')', but found '+'");
  CHECK(where("In(eval('1'), _a)") == "2:4 expected a resource, a string, an integer or a date, but found eval(…)");
  CHECK(where("In(1.5, _a)") == "2:4 XaLib has only integers; write any other number as a string");
  CHECK(where("In('<a b>', _a)").starts_with("2:4 this reads as a resource, but is not an IRI"));
  CHECK(where("In(new Date('2026-13-01'), _a)").starts_with("2:13 "));
  CHECK(where(R"(In('\ud800', _a))") == "2:5 this escape does not give a whole character");
  CHECK(where("Filter(_a, '=', 1)") == "2:12 '=' is not an operation; write ==, !=, <, <=, >, >=, =~ or !~");
  CHECK(where("Filter(_a, '=~', 'a')").starts_with("2:18 expected a regular expression"));
  CHECK(where(R"(Filter(_a, '=~', /(a)\1/))") ==
        "2:18 cannot use this regular expression: back-references are not supported");
  CHECK(ask.errorOf("{Selct: []}") == "1:2 'Selct' is not a clause; did you mean Select?");
  CHECK(ask.errorOf("{Select: []}") == "1:1 this object needs the member Where");
  CHECK(ask.errorOf("{Select: [], Select: []}") == "1:14 Select is given twice");
  CHECK(ask.errorOf("{Select: [], Where: [], From: [{Stream: 's', Window: 'RANG 1s'}]}")
            .starts_with("1:54 in this window: "));
  CHECK(ask.errorOf("require('fs'); {Select: [], Where: []}") ==
        "1:1 expected new Var(…) or the query, but found require(…)");
  CHECK(ask.errorOf("/* {}") == "1:1 this comment has no end");
  CHECK(ask.errorOf(std::string(1000, '[')).ends_with("nested too deeply: the limit is 128 levels"));
}

}  // namespace weir::test
