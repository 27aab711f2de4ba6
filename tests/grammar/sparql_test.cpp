#include <utility>

#include "grammar/builtins.hpp"
#include "grammar/print.hpp"
#include "grammar/scope.hpp"
#include "tests/grammar/outline.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;

namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;
using Names = std::vector<std::string>;

ast::Pattern group(const std::string& body) {
  return parse("ASK {" + body + "}").select.where;
}

ast::Triple triple(const std::string& text) {
  return group(text).members.at(0).triples.at(0);
}

ast::Expression expression(const std::string& text) {
  return parse("ASK {} HAVING(" + text + ")").select.having.at(0);
}

}  // namespace

TEST_CASE("terms are decoded") {
  for (const auto& [text, value] : Cases{
           {"$v", "v"},
           {"?1é·", "1é·"},
           {"_:a.b.", "a.b"},
           {":a.b.", "a.b"},
           {R"(:a\~b%20:c\.)", "a~b%20:c."},
           {R"(<\u00E9#x>)", "é#x"},
           {R"(\u003Fv\U0001D49C)", "v𝒜"},
           {R"('a\tb\n\\\'"#')", "a\tb\n\\'\"#"},
           {R"("\\u0041")", "\\u0041"},
           {"'''a'b''c\r\nd'''", "a'b''c\r\nd"},
           {R"("""""")", ""},
           {"''", ""},
           {"TRUE", "true"},
           {"false.", "false"},
       }) {
    CAPTURE(text);
    CHECK(triple("?s ?p " + text).object.value == value);
  }
}

TEST_CASE("literals keep their spelling and get their datatype") {
  for (const auto& [text, type] : Cases{{"+01", "integer"},
                                        {"-5", "integer"},
                                        {"1.50", "decimal"},
                                        {"-.5", "decimal"},
                                        {"1e3", "double"},
                                        {"+1.E-3", "double"},
                                        {"true", "boolean"}}) {
    CAPTURE(text);
    const ast::Term term = triple("?s :p " + text + ".").object;
    CHECK(term.kind == ast::Term::Kind::Literal);
    CHECK(term.value == text);
    CHECK(term.datatype == "http://www.w3.org/2001/XMLSchema#" + type);
  }
  CHECK(triple("?s :p 'a'@en-GB").object.language == "en-GB");
  CHECK(triple("?s :p 'a' ^^ :t").object.datatype == "t");
  CHECK(triple("?s :p 'a'^^<http://www.w3.org/2001/XMLSchema#string>").object.datatype.empty());
}

TEST_CASE("relative IRIs resolve against the latest base") {
  const ast::Query query = parseQuery("PREFIX a: <x/> BASE <../b/> DESCRIBE a:y <z>", {.base = "http://h/1/2/"});
  CHECK(query.base == "http://h/1/b/");
  CHECK(query.described.at(0).value == "http://h/1/2/x/y");
  CHECK(query.described.at(1).value == "http://h/1/b/z");
  CHECK(parseQuery("DESCRIBE <../weather>").described.at(0).value == "../weather");
}

TEST_CASE("patterns become trees") {
  for (const auto& [text, tree] : Cases{
           {"", ""},
           {"?s a :C ; :p 1 , 2 ;; .", "?s <#type> <C> . ?s <p> 1 . ?s <p> 2"},
           {"?s :p [ :q [ ] ]", "?s <p> _:-1 . _:-1 <q> _:-2"},
           {"[ :p ?o ] . [] :q ( )", "_:-1 <p> ?o . _:-2 <q> <#nil>"},
           {"(1 ?x)", "_:-1 <#first> 1 . _:-1 <#rest> _:-2 . _:-2 <#first> ?x . _:-2 <#rest> <#nil>"},
           {"?s :p (1)", "?s <p> _:-1 . _:-1 <#first> 1 . _:-1 <#rest> <#nil>"},
           {"{} UNION {} union {{}}", "({} UNION {} UNION {{}})"},
           {"?s ?p ?o OPTIONAL {} . MINUS {} ?a ?b ?c", "?s ?p ?o, OPTIONAL {}, MINUS {}, ?a ?b ?c"},
           {"GRAPH?g{}SERVICE SILENT<s>{}", "GRAPH ?g {}, SERVICE SILENT <s> {}"},
           {"BIND(1 AS ?x) ?x ?p ?o FILTER isIRI(?o)", "BIND ?x 1, ?x ?p ?o, FILTER isIRI(?o)"},
           {"_:a :p 1 FILTER(true) _:a :q 2", "_:a <p> 1, FILTER true, _:a <q> 2"},
           {"VALUES ?x { 1 UNDEF :a }", "VALUES ?x | 1 | UNDEF | <a>"},
           {"VALUES (?x ?y) { (1 'a') } VALUES () { () }", "VALUES ?x ?y | 1 \"a\", VALUES |"},
           {"{ SELECT ?s { ?s ?p ?o } LIMIT 1 }", "{SELECT ?s {?s ?p ?o} LIMIT 1}"},
       }) {
    CAPTURE(text);
    CHECK(outline(group(text)) == '{' + tree + '}');
  }
}

TEST_CASE("paths become trees") {
  for (const auto& [text, tree] : Cases{
           {"((:a)) ?o", "<a>"},
           {":a|:b/:c/:d|a ?o", "(| <a> (/ <b> <c> <d>) <#type>)"},
           {"^:a*/(:b|:c)+ ?o", "(/ (^ (* <a>)) (+ (| <b> <c>)))"},
           {":a? ?o", "(? <a>)"},
           {":a?o", "<a>"},
           {":a+1", "<a>"},
           {":a+ 1", "(+ <a>)"},
           {"!(:a|^a) ?o", "(! <a> (^ <#type>))"},
           {"!^:a* ?o", "(* (! (^ <a>)))"},
           {"!() ?o", "(!)"},
       }) {
    CAPTURE(text);
    CHECK(outline(triple("?s " + text).predicate) == tree);
  }
}

TEST_CASE("expressions print with the brackets that their trees need") {
  for (const auto& [text, printed] : Cases{
           {"((1)+(2*3))", "1 + 2 * 3"},
           {"(1+2)*3", "(1 + 2) * 3"},
           {"(1-2)-(3-4)", "1 - 2 - (3 - 4)"},
           {"?a -1", "?a - 1"},
           {"?a +1.0*2", "?a + 1.0 * 2"},
           {"?a - -1 / -?b", "?a - -1 / -?b"},
           {"?a||(?b&&!?c)||?d", "?a || ?b && !?c || ?d"},
           {"(?a||?b)&&!!?c", "(?a || ?b) && !(!?c)"},
           {"(?a<=1) !=(?b>=2)", "(?a <= 1) != (?b >= 2)"},
           {"?a<?b", "?a < ?b"},
           {"?a+1 not in(1,'x\\n'@en)", "?a + 1 NOT IN (1, \"x\\n\"@en)"},
           {"?a IN ( )", "?a IN ()"},
           {"isuri(uri('1'^^:t))", "isIRI(IRI(\"1\"^^<t>))"},
           {":f() = :g(DISTINCT 1, :h)", "<f>() = <g>(DISTINCT 1, <h>)"},
           {"count(distinct *) > sum(?x)", "COUNT(DISTINCT *) > SUM(?x)"},
           {"group_concat(?x;separator='|')", "GROUP_CONCAT(?x; SEPARATOR=\"|\")"},
           {"not exists{} || exists{?s ?p ?o}", "NOT EXISTS { } || EXISTS { ?s ?p ?o . }"},
       }) {
    CAPTURE(text);
    CHECK(toText(expression(text)) == printed);
  }
  CHECK(expression("-1").kind == ast::Expression::Kind::Term);
  CHECK(expression("- 1").builtin == ast::Builtin::Minus);
  CHECK(expression("1 && 2 && 3").arguments.size() == 3);
  CHECK(outline(*expression("EXISTS { ?s ?p ?o }").pattern) == "{?s ?p ?o}");
}

TEST_CASE("every built-in has a name, and takes only its number of arguments") {
  for (int i = 0; i <= static_cast<int>(ast::Builtin::Sha512); ++i)
    CHECK(!nameOf(static_cast<ast::Builtin>(i)).empty());
  for (const syntax::Signature& signature : syntax::builtinFunctions()) {
    for (std::size_t count = 0; count <= 5; ++count) {
      const std::string call =
          std::string(signature.name) + (count == 0 ? "()" : "(?x" + repeated(",?x", count - 1) + ')');
      CAPTURE(call);
      if (count >= signature.fewestArguments && count <= signature.mostArguments) {
        CHECK(expression(call).builtin == signature.builtin);
      } else {
        CHECK_THROWS_AS(expression(call), InputError);
      }
    }
  }
}

TEST_CASE("projections and modifiers are kept") {
  for (const auto& [text, tree] : Cases{
           {"REDUCED * WHERE {} OFFSET 2 LIMIT 0", "REDUCED {} OFFSET 2 LIMIT 0"},
           {"* {} LIMIT 99999999999999999999", "{} LIMIT 9223372036854775807"},
           {"DISTINCT ?a (?a+1 AS ?b) {} VALUES ?a {1}", "DISTINCT ?a ?b=?a + 1 {} VALUES ?a | 1"},
           {"* {} ORDER BY ?a DESC(?b) ASC(?c) STR(?d) :f(1)", "{} ASC ?a DESC ?b ASC ?c ASC STR(?d) ASC <f>(1)"},
           {"?a ?k {} GROUP BY (?a) (1 AS ?k) STR(?c) HAVING(1)(2)",
            "?a ?k {} GROUP ?a GROUP ?k=1 GROUP STR(?c) HAVING 1 HAVING 2"},
           {"(SUM(?x) AS ?s) (?s/COUNT(*) AS ?m) {}", "?s=SUM(?x) ?m=?s / COUNT(*) {}"},
       }) {
    CAPTURE(text);
    CHECK(outline(parse("SELECT " + text).select) == tree);
  }
}

TEST_CASE("the query forms") {
  const ast::Query full = parse("CONSTRUCT { _:a :p [] } FROM :g FROM NAMED :h { _:a :q 1 }");
  CHECK(full.form == ast::QueryForm::Construct);
  CHECK(full.constructTemplate.at(0).object.value == "-1");
  CHECK(full.from.at(0).value == "g");
  CHECK(full.fromNamed.at(0).value == "h");

  const ast::Query brief = parse("CONSTRUCT FROM :g WHERE { ?s :p 1, 2 }");
  CHECK(brief.constructTemplate.size() == 2);
  CHECK(outline(brief.select) == "{?s <p> 1 . ?s <p> 2}");

  CHECK(parse("ask{}").form == ast::QueryForm::Ask);
  CHECK(parse("DESCRIBE * {}").described.empty());
  CHECK(parse("DESCRIBE ?x :y LIMIT 1").form == ast::QueryForm::Describe);
}

TEST_CASE("scopes") {
  CHECK(variablesInScope(group("?a ?b [ ?c ?d ] ; :p+ ?a FILTER(?no) MINUS { ?no ?no ?no } OPTIONAL { _:x :p ?e }"
                               "GRAPH ?f { BIND(?no AS ?g) } { VALUES ?h {} } UNION { SELECT ?i { ?i :p ?no } }"
                               "STREAM ?j [NOW] {} WINDOW ?k {} FILTER EXISTS { ?no :p 1 }")) ==
        Names{"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k"});
  CHECK(projectedVariables(parse("SELECT * { ?b :p ?a } AGGREGATE { (?n, COUNT, ?a) } VALUES (?v ?a) {}").select) ==
        Names{"b", "a", "n", "v"});
  CHECK(projectedVariables(parse("SELECT ?z (1 AS ?y) ?z { ?a :p ?z }").select) == Names{"z", "y"});

  for (const std::string text : {"ASK {} GROUP BY ?x", "SELECT (1 + MAX(?x) AS ?y) {}", "ASK {} HAVING(COUNT(*) > 1)",
                                 "ASK {} ORDER BY MIN(?x)"}) {
    CHECK(isGrouped(parse(text).select));
  }
  CHECK(!isGrouped(parse("SELECT * { SELECT (COUNT(*) AS ?n) {} } HAVING(?n > 1)").select));
}
