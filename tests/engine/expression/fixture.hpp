#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "engine/expression/expression.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/parse.hpp"

namespace weir::test {

/// Compiles expression text, in which ?a and ?b are the two columns of a row.
class ExpressionFixture {
public:
  Dictionary dictionary;

  std::unique_ptr<Expression> compile(std::string_view text) {
    const auto columnOf = [](const std::string& name) -> std::optional<std::size_t> {
      return name == "a" || name == "b" ? std::optional<std::size_t>(name[0] - 'a') : std::nullopt;
    };
    return compileExpression(parse(text), {dictionary, columnOf, "http://example.org/base/"});
  }

  /// The value of an expression without variables.
  Term term(std::string_view text) { return compile(text)->evaluate({}); }

  /// The text is on line 2, from column 1.
  static ast::Expression parse(std::string_view text) {
    const ast::Query query = parseQuery(
        "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "
        "PREFIX math: <http://www.w3.org/2005/xpath-functions/math#> SELECT (\n" +
        std::string(text) + " AS ?result) {}");
    return *query.select.projection[0].expression;
  }

  /// A short spelling: `'text'`, `'text'@en`, `integer 5`, `<iri>` or `error`.
  static std::string show(Term term) {
    const TermView view = term.view();
    if (!view.isLiteral()) return term ? std::string(view.key()) : "error";
    const std::string text(view.text());
    if (view.datatype().starts_with(vocabulary::xsd)) {
      return std::string(view.datatype().substr(vocabulary::xsd.size())) + ' ' + text;
    }
    return '\'' + text + '\'' + std::string(view.key().substr(text.size() + 2));
  }
};

}  // namespace weir::test
