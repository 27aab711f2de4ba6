#include <fmt/format.h>

#include <regex>

#include "tests/engine/query/harness.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

struct Tequila {
  explicit Tequila(const std::string& data, EngineLimits limits = {}) : weir({.limits = std::move(limits)}) {
    weir.language = ast::Language::Tequila;
    weir.load(data);
  }

  /// A uniplet is shown as its object, and the library's prefix is declared.
  std::string operator()(const std::string& query) {
    const std::string rows = weir.answer("prefix lib: <urn:weir:library:> " + query);
    return std::regex_replace(rows, std::regex(R"(\S+#shadowSubject \S+ |http\S+#)"), "");
  }

  std::string valueOf(const std::string& expression) { return (*this)("get { construct (" + expression + "). }"); }

  std::string errorOf(const std::string& query) {
    try {
      return "no error: " + weir.answer(query);
    } catch (const InputError& error) {
      return fmt::format("{}:{} {}", error.position().line - 1, error.position().column, error.what());
    } catch (const LimitError& error) {
      return error.what();
    }
  }

  Harness weir;
};

constexpr const char* town = ":a :p :b, :c ; :v 1 . :b :p :c ; :v 2 . :c :q :c . :g { :x :p :y } :h { :x :p :y, :z }";

}  // namespace

TEST_CASE("Tequila: triplets, compounds and filters") {
  Tequila ask(town);
  CHECK(ask("get { :a :p ?x. }") == "a p b | a p c");
  CHECK(ask("GET { ?x ?p ?x }") == "c q c");
  CHECK(ask("get { :a :p ?x. ?x :v ?n. }") == "a p b | b v 2");
  CHECK(ask("get { ?x :p :b, :c; :v ?n. }") == "a p b | a p c | a v 1");
  CHECK(ask("get { ?x :v ?n. filter ?n > 1. }") == "b v 2");
  CHECK(ask("get { filter ?n > 1. ?x :v ?n. }").empty());
  CHECK(ask("get { :a :p ?x. :nothing :p ?x. }").empty());
  CHECK(ask("get { }").empty());
}

TEST_CASE("Tequila: get has one solution and keeps its bindings") {
  Tequila ask(town);
  CHECK(ask("get { :c :q ?x. get { ?y :none ?x. } }") == "c q c");
  CHECK(ask("get { get { :a :p ?x. } filter !bound(?x). construct 1. }") == "1 | a p b | a p c");
  CHECK(ask("get { any get { :a :p ?x. } }") == "a p b | a p c");
  CHECK(ask("get { get { :a :p ?x. } filter false. }").empty());
}

TEST_CASE("Tequila: union, optional, else and any") {
  Tequila ask(town);
  CHECK(ask("get { :a :v ?n. union :b :v ?n. union :c :v ?n. filter ?n = 2. }") == "b v 2");
  CHECK(ask("get { :a :p ?x. optional ?x :v ?n. }") == "a p b | a p c | b v 2");
  CHECK(ask("get { optional :a :p ?x. filter !bound(?x). }").empty());
  CHECK(ask("get { optional { :a :p ?x. ?x :none ?y. } construct (bound(?x)). }") == "false");
  CHECK(ask("get { :a :p ?x. else :b :v ?x. }") == "a p b | a p c");
  CHECK(ask("get { :z :p ?x. else :y :p ?x. else :b :v ?x. }") == "b v 2");
  CHECK(ask("get { :a :p ?x. else :b :v ?x. filter ?x = 2. }").empty());
  CHECK(ask("get { any :a :p ?x. }") == "a p b");
  CHECK(ask("get { any :a :p ?x. filter ?x = :c. }").empty());
  CHECK(ask("get { any { :a :p ?x. filter ?x = :c. } }") == "a p c");
  CHECK(ask("get { ?x :v ?n. any ?x :p ?y. }") == "a p b | a v 1 | b p c | b v 2");
  CHECK(ask("get { any :z :p ?x. }").empty());
}

TEST_CASE("Tequila: match, construct and where") {
  Tequila ask(town);
  CHECK(ask("get { match :a :p ?x. construct ?x :of :a. }") == "b of a | c of a");
  CHECK(ask("get { match :z :p ?x. construct 1. }").empty());
  CHECK(ask("get { construct { ?x :is ?n. ?n. } where ?x :v ?n. }") == "1 | 2 | a is 1 | b is 2");
  CHECK(ask("get { ?x :p ?y. } where { ?x :v 2. }") == "b p c");
  CHECK(ask("get { ?x :p ?y. } where { ?x :is ?n. } from { construct :b :is 1; :p 2. construct :a :p 3. }") == "b p 2");
  CHECK(ask("get { construct 1 :p :o; :q 2. construct :s a :T. }") == "s type T");
}

TEST_CASE("Tequila: from and source") {
  Tequila ask(town);
  CHECK(ask("get { ?s ?p ?o. } from { source :g }") == "x p y");
  CHECK(ask("get { ?s ?p ?o. from { source :g source :h } }") == "x p y | x p z");
  CHECK(ask("get { source :h. :a :v ?n. }") == "a v 1 | x p y | x p z");
  CHECK(ask("get { { ?s ?p :z. from source ?g } where { ?g. from construct { :g. :h. 1. } } }") == "x p z");
  CHECK(ask("get { source ?unbound source :missing construct 1. }") == "1");
  CHECK(ask("get { { ?s ?p :b. ?s ?p :c. } from :a :p ?x. }").empty());
  CHECK(ask("get { { ?s ?p :b. ?s ?p :c. } from get { :a :p ?x. } }") == "a p b | a p c");
  CHECK(ask("get { construct ?x. from :a :p ?x. }") == "b | c");
  CHECK(ask("get { construct 1. from :z :p ?x. }").empty());
  CHECK(ask("get { match ?x. from construct :b. ?x :v ?n. }") == "b v 2");
  CHECK(ask("get { ?s ?p ?o. from ?t ?q :z. from source :h }") == "x p z");
  CHECK(ask("FROM :g get { ?s ?p ?o. }") == "x p y");
}

TEST_CASE("Tequila: the priority of the operators") {
  Tequila ask(town);
  CHECK(ask("get { construct 1. else construct 2. union construct 3. }") == "1 | 3");
  CHECK(ask("get { construct 1. else { construct 2. union construct 3. } }") == "1");
  CHECK(ask("get { construct 1. else construct 2. from filter false. }") == "1");
  CHECK(ask("get { construct ?y. where :x :p ?y. from source :g }") == "y");
  CHECK(ask("get { any construct ?x. where :a :p ?x. }") == "b | c");
  CHECK(ask("get { optional :z :p ?x. else construct 1. }").empty());
}

TEST_CASE("Tequila: named patterns") {
  Tequila ask(town);
  const std::string next = ":next(?from, ?to) { ?from :p ?to. ?from :v ?local. } ";
  CHECK(ask(next + "get { use :next(:b, ?x) construct ?x. }") == "c | b p c | b v 2");
  CHECK(ask(next + "get { match use :next(?x, ?y) filter ?y = :c && !bound(?local). construct ?x. }") == "a | b");
  CHECK(ask(next + "get { use :next(?x, ?x) }").empty());
  CHECK(ask(next + "get { ?name. from construct { :next. :other. 1. } use ?name(:b, (: + 'c')) }") ==
        "next | b p c | b v 2");
  CHECK(ask(next + "get { use ?unbound(?x, ?y) union use :unknown() }").empty());
  CHECK(ask(next + "get { match ?name. from construct :next. use ?name(?x) }").empty());
  CHECK(ask(next + "get { use :next((?unbound), ?y) }").empty());
  CHECK(ask(":down(?n) { construct ?n. optional { filter ?n > 1. use :down((?n - 1)) } } get { use :down(3) }") ==
        "1 | 2 | 3");
  CHECK(ask.weir.request(":walk() {} get { use :wakl() }").query.warnings.at(0).text ==
        "no pattern is named <urn:wakl>, so this has no solution; did you mean <urn:walk>?");
}

TEST_CASE("Tequila: imports") {
  Tequila ask(town);
  ask.weir.files = {{"x/one.tql", "prefix : <urn:one> import 'two.tql' :() { use <urn:two>() }"},
                    {"x/two.tql", "import '../x/one.tql' <urn:two>() { construct 2. }"},
                    {"same.tql", "import '../x/one.tql' <urn:two>() { construct 2. }"},
                    {"../x/one.tql", "prefix : <urn:one> import 'two.tql' :() { use <urn:two>() }"},
                    {"leaks.tql", "\n:p() {}"},
                    {"main.tql", "get {}"},
                    {"random.tql", "<urn:r>() {\n filter rand() < 1. }"}};
  CHECK(ask("import 'x/one.tql' import './x/one.tql' import 'same.tql' get { use :one() }") == "2");
  CHECK(ask.errorOf("import 'leaks.tql' get {}") ==
        "1:1 in leaks.tql, line 2, column 1: the prefix ':' is not declared; add PREFIX : <…>");
  CHECK(ask.errorOf(" import 'random.tql' get {}") ==
        "1:2 in random.tql, line 2, column 9: Tequila has no RAND; construct makes new blank nodes");
  CHECK(ask.errorOf("import 'main.tql' get {}").ends_with("and no main query"));
  CHECK(
      ask.errorOf("import 'none.tql' get {}").starts_with("1:1 there is no file \"none.tql\" to import; those built"));
  CHECK(ask.errorOf("import 'x/two.tql' :two() {} get {}")
            .ends_with("defined twice; the other is at line 2 of the query"));
}

TEST_CASE("Tequila: expressions") {
  Tequila ask(town);
  CHECK(ask("get { ?x :v (3 - 1). }") == "b v 2");
  CHECK(ask("get { ?x :v (?n). }").empty());
  CHECK(ask.valueOf("1 + 2.5") == "3.5");
  CHECK(ask.valueOf("1 + 'a'").empty());
  CHECK(ask.valueOf("'1' + 2 + :a") == "12urn:a");
  CHECK(ask.valueOf("sameTerm('a'@en + 'b'^^:t, 'ab') && true + 1 = 'true1'") == "true");
  CHECK(ask.valueOf("sameTerm(:a + 1 + :b, <urn:a1urn:b>)") == "true");
  CHECK(ask.valueOf(":a + ' '").empty());
  CHECK(ask.valueOf("year(now())") == "1970");
  for (const char* holds : {"'abc' like 'a*'", "'abc' like 'a.*'", ":abc like '*:[a-c]*'", "'abab' like '(ab)*'",
                            R"('a*' like 'a\\*')", "'*' like '[*]'", R"('a\nb' like 'a*')", "12 like '1' + '.'",
                            "!('abc' like 'b')", "!('ab' like 'a|b')", "!('A' like 'a')"}) {
    CAPTURE(holds);
    CHECK(ask.valueOf(holds) == "true");
  }
  CHECK(ask.errorOf("get { filter ?x like '['. }").starts_with("1:14 cannot use this regular expression"));
}

TEST_CASE("Tequila: query expressions") {
  Tequila ask(town);
  CHECK(ask.valueOf("get { :b :v ?n. } + 1") == "3");
  CHECK(ask.valueOf("get { :a :p ?x. }") == "b");
  CHECK(ask.valueOf("get { :z :p ?x. }") == "false");
  CHECK(ask.valueOf("get { :x :p ?y. } where { ?s ?p ?y. filter ?y != :y. } from { source :h }") == "z");
  CHECK(ask("get { :a :p ?x. filter get { ?x :v ?n. } && !bound(?n). }") == "a p b");
  CHECK(ask(":times(?n) { construct (if(?n = 0, 1, ?n * get { use :times((?n - 1)) })). } get { use :times(20) }") ==
        "2432902008176640000");
}

TEST_CASE("Tequila: blank nodes") {
  Tequila ask("_:b :p 1, 2 . _:c :p 3 .");
  CHECK(ask("get { _:b :p ?n. }").empty());
  CHECK(ask("get { match _:x :p ?n. from construct _:x :p 7. construct ?n. }") == "7");
  CHECK(ask.valueOf("_:a + _:b = _:ab && _:a + 'b' = _:ab && _:a + :x != _:a + :y && isBlank(_:a + ' ')") == "true");
  CHECK(ask("get { match { ?x :p 1. ?y :p 3. } construct (?x + 1 = ?x + 1 && ?x + '' != ?x && _:a + ?x != _:a + ?y). "
            "}") == "true");
  CHECK(ask("get { match ?x :p 1. construct ('' + ?x). }").empty());
  const auto count = [&](const std::string& pattern) {
    return ask("import 'aggregates.tql' get { construct ?n. where use lib:count(?n) from get {" + pattern + "} }");
  };
  CHECK(count("match ?x :p ?v. construct ?new a :T.") == "3");
  CHECK(count("match { construct 1. union construct 1. } construct ?new a :T; a :T.") == "2");
  CHECK(count("match ?x :p ?v. construct (_:of + ?x) a :T.") == "2");
}

TEST_CASE("Tequila: the library") {
  Tequila ask(R"(:l :is (:x 2 :x) . :none :is () . :n0 :to :n1 . :n1 :to :n2, :n3 . :n2 :to :n0, :n3 . :n9 :to :n0 .
                 PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
                 :s a rdf:Seq ; rdf:_1 :x ; rdf:_2 :y ; rdf:_10 :z ; rdf:_0 :no ; :other 1 .
                 :i :v 1, 2.5, 4 . [] :v 1 . [] :v 1 .)");
  const auto with = [&](const std::string& pattern) {
    return ask(
        "prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> import 'containers.tql' import 'reach.tql' "
        "import 'aggregates.tql' get { " +
        pattern + " }");
  };
  CHECK(with("construct ?n. where use lib:count(?n) from get { match :l :is ?l. use rdf:list(?l) }") == "6");
  CHECK(with("use rdf:list(:l)").empty());
  CHECK(with("match :l :is ?l. use lib:member(?l, ?x) construct ?x.") == "2 | x");
  CHECK(with("match :l :is ?l. use lib:item(?l, ?n, :x) construct ?n.") == "1 | 3");
  CHECK(with("match ?s :is ?l. use lib:length(?l, ?n) construct ?s :has ?n.") == "l has 3 | none has 0");
  CHECK(with("use lib:container(:s)") == "s _10 z | s _1 x | s _2 y | s type Seq");
  CHECK(with("match use lib:entry(:s, 10, ?x) construct ?x.") == "z");
  CHECK(with("{ use lib:item(?l, ?n, ?x) construct ?x :at ?n. } from use lib:toList(:s, ?l)") == "x at 1 | y at 2");
  CHECK(with("match :l :is ?l. use lib:toSeq(?l, :new)") == "new _1 x | new _2 2 | new _3 x | new type Seq");
  CHECK(with("use lib:reachable(:n1, :to, ?n) construct ?n.") == "n0 | n1 | n2 | n3");
  CHECK(with("construct ?n. where use lib:count(?n) from get { use lib:reachable(:n0, :to, ?x) construct ?new. }") ==
        "4");
  for (const auto& [name, all, ofNone] : {std::tuple("count", "5", "0"),
                                          {"sum", "9.5", "0"},
                                          {"average", "1.9", ""},
                                          {"min", "1", ""},
                                          {"max", "4", ""}}) {
    CHECK(with(fmt::format("construct ?n. where use lib:{}(?n) from get {{ ?s :v ?v. }}", name)) == all);
    CHECK(with(fmt::format("construct ?n. where use lib:{}(?n) from get {{ }}", name)) == ofNone);
  }
  CHECK(with("construct ?n. where use lib:sum(?n) from get { :i :v ?v. union :n0 :to ?v. }").empty());
}

TEST_CASE("Tequila: a syntax error has its place") {
  Tequila ask("");
  CHECK(ask.errorOf("get { ?s ?p ?o ?x }") == "1:16 expected ',', ';' or '.', but found '?x'");
  CHECK(ask.errorOf("get {\n  optinal ?s ?p ?o. }") ==
        "2:3 expected a pattern or '}', but found 'optinal'; did you mean optional?");
  CHECK(ask.errorOf("get { ?s ?p ?o. union }") == "1:23 expected a pattern, but found '}'");
  CHECK(ask.errorOf(":p(?x, ?x) {} get {}") == "1:8 ?x is a parameter twice");
  CHECK(ask.errorOf(":p(?x) {} get { use :p() }") == "1:17 <urn:p> takes 1 argument, not 0");
  CHECK(ask.errorOf(":p() {}") == "1:8 expected the IRI of a named pattern or get, but found the end of the text");
  CHECK(ask.errorOf("get { filter exists { ?s ?p ?o }. }") == "1:14 EXISTS cannot be used here");
  CHECK(ask.errorOf("get " + std::string(1000, '{')).ends_with("nested too deeply: the limit is 128 levels"));
}

TEST_CASE("Tequila: a query that never ends meets a limit") {
  const std::string cycle = "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> :c rdf:first 1 ; rdf:rest :c .";
  const std::string walk = "import 'lists.tql' get { use <http://www.w3.org/1999/02/22-rdf-syntax-ns#list>(:c) }";
  const std::string place = ", in the pattern <http://www.w3.org/1999/02/22-rdf-syntax-ns#list> at line ";
  CHECK(Tequila(cycle, {.steps = 1000})
            .errorOf(walk)
            .starts_with("the query took more than 1000 steps, the setting max-steps" + place));
  Tequila ask(cycle, {.queryBytes = 1 << 20});
  CHECK(ask.errorOf(walk).find("the setting max-query-memory" + place) != std::string::npos);
  CHECK(ask.errorOf(":f(?s) { use :f((?s + ?s)) } get { use :f('a') }").find("max-query-memory") != std::string::npos);
  CHECK(ask("get { :c ?p 1. }") == "c first 1");
}

TEST_CASE("Tequila: recursion does not use the processor's stack") {
  Tequila ask("");
  CHECK(ask(":f(?n) { filter ?n = 0. else { use :f((?n - 1)) filter true. } } get { use :f(200000) construct 1. }") ==
        "1");
  CHECK(ask(":f(?n) { construct (?n = 0 || get { use :f((?n - 1)) }). } get { use :f(50000) }") == "true");
}

}  // namespace weir::test
