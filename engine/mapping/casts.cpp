#include "engine/mapping/casts.hpp"

#include "engine/algebra/syntax.hpp"
#include "engine/rdf/characters.hpp"
#include "engine/value/cast.hpp"

namespace weir::mapping {
namespace {

using xsd::Type;
using xsd::Value;

std::optional<std::string> respelled(std::string_view text, Type type, Spellings& spellings) {
  if (xsd::isNumeric(type)) return spellings.number(text);
  return type == Type::Boolean ? asciiLowerCase(trimmed(text)) : spellings.moment(text);
}

/// A spreadsheet writes 12 as 12.0 or 1.2E+01, and a midnight as a date.
Value valueOf(std::string_view text, Type type) {
  Value value = Value::parse(type, text);
  if (value) return value;
  if (type == Type::DateTime) return xsd::cast(Value::parse(Type::Date, text), type);
  if (!xsd::isExact(type)) return {};
  value = Value::parse(Type::Decimal, text);
  if (!value) value = xsd::cast(Value::parse(Type::Double, text), Type::Decimal);
  return value && (type == Type::Decimal || value.exact().truncate() == value.exact()) ? value : Value();
}

}  // namespace

std::optional<expr::Function> Casts::find(const ast::Expression& call) const {
  const auto& arguments = call.arguments;
  const bool isStrDt = algebra::isCall(call, ast::Builtin::StrDt);
  if (!isStrDt && (call.kind != ast::Expression::Kind::Function || call.distinct)) return std::nullopt;
  if (arguments.size() != (isStrDt ? 2 : 1) || !algebra::isVariable(arguments.front())) return std::nullopt;
  if (isStrDt && (arguments[1].kind != ast::Expression::Kind::Term || arguments[1].term.kind != ast::Term::Kind::Iri)) {
    return std::nullopt;
  }
  std::string datatype = isStrDt ? arguments[1].term.value : call.term.value;
  const Type type = xsd::typeOf(datatypeOf(TermView(literalKey("", datatype))));
  if (!xsd::isNumeric(type) && type != Type::Boolean && type != Type::DateTime && type != Type::Date) {
    return std::nullopt;
  }
  auto cast = expr::castFunction(datatype)->apply;
  const auto apply = [&spellings = spellings_, cast, datatype, type, isStrDt](expr::Arguments values) {
    if (values[0].type() != Type::String) return cast(values.first(1));
    const auto text = respelled(values[0].text(), type, spellings);
    if (!text) return Value();
    if (isStrDt) {
      Value literal = Value::fromKey(literalKey(*text, datatype));
      if (literal.type() == type) return literal;
    }
    const Value value = valueOf(*text, type);
    return value ? cast({&value, 1}) : value;
  };
  return expr::Function{apply, {arguments.size()}};
}

}  // namespace weir::mapping
