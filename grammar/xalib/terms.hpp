#pragma once

#include <span>

#include "grammar/program.hpp"
#include "grammar/xalib/script.hpp"

namespace weir::syntax::xalib {

/// Throws InputError unless the value is of that kind. `wanted` is how the error calls it.
const Value& expect(const Value& value, Value::Kind kind, std::string_view wanted);

/// The place of `word` among the `choices`. Throws InputError, which says that it is not `what`.
std::size_t choose(const std::string& word, const std::vector<std::string>& choices, std::string_view what,
                   Position position);

/// Knows a query's variables and how it writes resources, and so turns its values into terms.
class Terms {
public:
  Terms(Parser& in, const ast::RowStyle& style) : in_(in), style_(style) {}

  /// Takes `name = new Var(…)`.
  void declare(const Value& declaration);

  /// The goals that bind the variables with initial values.
  std::vector<ast::Goal> takeInitialValues() { return std::move(initialValues_); }

  [[nodiscard]] ast::Term variable(const Value& value) const;

  /// A resource, a string, an integer, or a date with the text as written.
  [[nodiscard]] ast::Term constant(const Value& value) const;
  [[nodiscard]] ast::Term term(const Value& value) const;

  /// Where only a resource can stand, its delimiters may be left out.
  [[nodiscard]] ast::Term resource(const Value& value) const;

private:
  [[nodiscard]] bool isDelimited(std::string_view text) const;

  Parser& in_;
  const ast::RowStyle& style_;
  std::map<std::string, std::string> variables_;  ///< Their own names, by those in the script.
  std::map<std::string, std::string> owners_;     ///< The other way round.
  std::vector<ast::Goal> initialValues_;
};

/// The value of a Number. Throws InputError unless it is a whole one.
std::int64_t integerOf(const Value& value);

/// A goal that gives the variable a constant's value.
ast::Goal unify(const ast::Term& variable, ast::Term constant);

/// The goal of one element of Where. It is in elements.cpp.
ast::Goal element(const Value& value, const Terms& terms);

}  // namespace weir::syntax::xalib
