#include <algorithm>

#include "embed/conversions.hpp"
#include "engine/value/value.hpp"

namespace weir::embed {
namespace {

xsd::Value valueOf(const Term& term) {
  if (term.kind != Term::Kind::Literal) return {};
  return xsd::Value::fromKey(literalKey(term.text, term.datatype));
}

}  // namespace

Time parseTime(std::string_view text) {
  return withPublicErrors([&] { return parseInstant(text); });
}

std::string formatTime(Time time) {
  return formatInstant(time);
}

std::optional<double> Term::number() const {
  const xsd::Value value = valueOf(*this);
  return xsd::isNumeric(value.type()) ? std::optional(value.real()) : std::nullopt;
}

std::optional<std::int64_t> Term::integer() const {
  const xsd::Value value = valueOf(*this);
  return value.type() == xsd::Type::Integer ? value.exact().toInt64() : std::nullopt;
}

std::optional<bool> Term::boolean() const {
  const xsd::Value value = valueOf(*this);
  return value.type() == xsd::Type::Boolean ? std::optional(value.boolean()) : std::nullopt;
}

std::optional<Time> Term::time() const {
  const xsd::Value value = valueOf(*this);
  return value.type() == xsd::Type::DateTime ? instantIfValid(value.view()) : std::nullopt;
}

const Term& Result::at(std::size_t row, std::string_view variable) const {
  const auto found = std::ranges::find(variables, variable);
  if (found == variables.end()) throw std::out_of_range("the result has no variable '" + std::string(variable) + "'");
  return rows.at(row).at(static_cast<std::size_t>(found - variables.begin()));
}

}  // namespace weir::embed
