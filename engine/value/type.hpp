#pragma once

#include <cstdint>

namespace weir::xsd {

/// What a value is to the operators. The numeric types are in the order of promotion.
enum class Type : std::uint8_t {
  Error,
  Blank,
  Iri,
  Integer,
  Decimal,
  Float,
  Double,
  Boolean,
  DateTime,
  Date,
  Time,
  Duration,
  DayTimeDuration,
  YearMonthDuration,
  String,
  LangString,
  Opaque,  ///< A literal without a known value: its datatype is unknown, or its lexical form is invalid.
};

constexpr bool isLiteral(Type type) {
  return type >= Type::Integer;
}

constexpr bool isNumeric(Type type) {
  return type >= Type::Integer && type <= Type::Double;
}

constexpr bool isExact(Type type) {
  return type == Type::Integer || type == Type::Decimal;
}

constexpr bool isMoment(Type type) {
  return type >= Type::DateTime && type <= Type::Time;
}

constexpr bool isDuration(Type type) {
  return type >= Type::Duration && type <= Type::YearMonthDuration;
}

/// A "string literal" of SPARQL 1.1 §17.4.3.1.1.
constexpr bool isString(Type type) {
  return type == Type::String || type == Type::LangString;
}

}  // namespace weir::xsd
