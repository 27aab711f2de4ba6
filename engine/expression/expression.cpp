#include "engine/expression/expression.hpp"

#include <algorithm>
#include <utility>

#include "engine/expression/forms.hpp"
#include "engine/expression/function.hpp"
#include "engine/expression/regex_functions.hpp"
#include "engine/unsupported_error.hpp"

namespace weir {
namespace expr {
namespace {

class Variable final : public Node {
public:
  explicit Variable(std::size_t column) : column_(column) {}

  [[nodiscard]] Value value(Row row) const override { return Value(row[column_]); }
  [[nodiscard]] Term stored(Row row) const override { return row[column_]; }

private:
  std::size_t column_;
};

class Constant final : public Node {
public:
  explicit Constant(Term term) : term_(term), value_(term) {}

  [[nodiscard]] Value value(Row /*row*/) const override { return value_; }
  [[nodiscard]] Term stored(Row /*row*/) const override { return term_; }
  [[nodiscard]] const Value* constant() const override { return &value_; }

private:
  Term term_;
  Value value_;
};

class CompiledExpression final : public Expression {
public:
  CompiledExpression(NodePointer root, std::vector<Term> constants, Dictionary& dictionary)
      : root_(std::move(root)), constants_(std::move(constants)), dictionary_(dictionary) {}

  [[nodiscard]] Term evaluate(Row row) const override {
    const Term stored = root_->stored(row);
    return stored ? stored : root_->value(row).intern(dictionary_);
  }

  [[nodiscard]] bool test(Row row) const override { return root_->truth(row).value_or(false); }

  void mark() const override {
    for (const Term constant : constants_) constant.mark();
  }

private:
  NodePointer root_;
  std::vector<Term> constants_;
  Dictionary& dictionary_;
};

void checkArity(const ast::Expression& call, Arity arity) {
  const std::size_t count = call.arguments.size();
  if (count >= arity.least && count <= arity.most) return;
  const std::string name = call.kind == ast::Expression::Kind::Function ? '<' + call.term.value + '>' : "this function";
  std::string expected = std::to_string(arity.least);
  if (arity.most != arity.least) {
    expected += arity.most == Arity::unlimited ? " or more" : " or " + std::to_string(arity.most);
  }
  throw InputError(
      name + " takes " + expected + (expected == "1" ? " argument" : " arguments") + ", not " + std::to_string(count),
      call.position);
}

NodePointer callOf(const ast::Expression& call, Function function, Nodes arguments) {
  checkArity(call, function.arity);
  return makeCall(std::move(function), std::move(arguments));
}

NodePointer namedCall(const ast::Expression& call, Nodes arguments) {
  const std::string& iri = call.term.value;
  auto function = castFunction(iri);
  if (!function) function = mathFunction(iri);
  if (!function) throw UnsupportedError("unknown function <" + iri + '>', call.position);
  if (call.distinct) throw InputError("DISTINCT is for aggregates, and <" + iri + "> is not one", call.position);
  return callOf(call, *std::move(function), std::move(arguments));
}

Function builtinFunction(const ast::Expression& call, const Nodes& arguments, const std::string& base) {
  if (auto function = termFunction(call.builtin, base)) return *function;
  for (const auto family : {numericFunction, stringFunction, timeFunction, hashFunction, randomFunction}) {
    if (auto function = family(call.builtin)) return *function;
  }
  try {
    if (auto function = regexFunction(call.builtin, arguments)) return *function;
  } catch (const InputError& error) {
    throw InputError(error.what(), call.position);
  }
  throw InputError("this function cannot be used here", call.position);
}

NodePointer builtinCall(const ast::Expression& call, Nodes arguments, const std::string& base) {
  const auto take = [&](Arity arity) {
    checkArity(call, arity);
    return std::move(arguments);
  };
  using enum ast::Builtin;
  switch (call.builtin) {
    case Or: return makeOr(std::move(arguments));
    case And: return makeAnd(std::move(arguments));
    case Not: return makeNot(std::move(take({1})[0]));
    case Equal: return makeEqual(take({2}));
    case NotEqual: return makeNot(makeEqual(take({2})));
    case Less:
    case Greater:
    case LessOrEqual:
    case GreaterOrEqual: return makeComparison(call.builtin, take({2}));
    case In: return makeIn(take({1, Arity::unlimited}));
    case NotIn: return makeNot(makeIn(take({1, Arity::unlimited})));
    case Bound: return makeBound(std::move(take({1})[0]));
    case If: return makeIf(take({3}));
    case Coalesce: return makeCoalesce(std::move(arguments));
    default: break;
  }
  Function function = builtinFunction(call, arguments, base);
  return callOf(call, std::move(function), std::move(arguments));
}

class Compiler {
public:
  explicit Compiler(const ExpressionScope& scope) : scope_(scope) {}

  std::unique_ptr<Expression> compile(const ast::Expression& expression) && {
    NodePointer root = node(expression);
    return std::make_unique<CompiledExpression>(std::move(root), std::move(constants_), scope_.dictionary);
  }

private:
  NodePointer node(const ast::Expression& expression) {
    using Kind = ast::Expression::Kind;
    if (expression.kind == Kind::Term) return leaf(expression.term);
    if (expression.kind == Kind::Aggregate) throw InputError("an aggregate cannot be used here", expression.position);
    if (expression.kind == Kind::Exists) throw InputError("EXISTS cannot be used here", expression.position);

    const std::size_t earlierConstants = constants_.size();
    Nodes arguments;
    for (const ast::Expression& argument : expression.arguments) arguments.push_back(node(argument));
    const bool fixed = std::ranges::all_of(arguments, [](const NodePointer& each) { return each->constant(); });
    NodePointer call = callWith(expression, std::move(arguments));
    if (!fixed) return call;
    constants_.resize(earlierConstants);
    return constant(call->value({}).intern(scope_.dictionary));
  }

  [[nodiscard]] NodePointer callWith(const ast::Expression& call, Nodes arguments) const {
    if (auto own = scope_.dialect ? scope_.dialect->find(call) : std::nullopt) {
      return callOf(call, *std::move(own), std::move(arguments));
    }
    if (call.kind == ast::Expression::Kind::Function) return namedCall(call, std::move(arguments));
    return builtinCall(call, std::move(arguments), scope_.base);
  }

  NodePointer leaf(const ast::Term& term) {
    using Kind = ast::Term::Kind;
    if (term.kind == Kind::Iri) return constant(iriKey(term.value));
    if (term.kind == Kind::Blank) return constant(blankKey(term.value));
    if (term.kind == Kind::Literal) {
      return constant(term.language.empty() ? literalKey(term.value, term.datatype)
                                            : taggedKey(term.value, term.language));
    }
    if (const auto column = scope_.columnOf(term.value)) return std::make_unique<Variable>(*column);
    return constant(Term());
  }

  NodePointer constant(const std::string& key) { return constant(scope_.dictionary.intern(key)); }

  NodePointer constant(Term term) {
    constants_.push_back(term);
    return std::make_unique<Constant>(term);
  }

  const ExpressionScope& scope_;
  std::vector<Term> constants_;
};

}  // namespace
}  // namespace expr

std::unique_ptr<Expression> compileExpression(const ast::Expression& expression, const ExpressionScope& scope) {
  return expr::Compiler(scope).compile(expression);
}

}  // namespace weir
