#pragma once

#include <cstdint>

#include "engine/term/term_view.hpp"

namespace weir {

/// What a term is, as far as its datatype tells. Its lexical form may still be invalid.
enum class Datatype : std::uint8_t {
  NotLiteral,
  String,
  LangString,
  Boolean,
  Integer,
  DerivedInteger,  ///< xsd:int, xsd:unsignedByte and the others that restrict xsd:integer
  Decimal,
  Float,
  Double,
  DateTime,  ///< Also xsd:dateTimeStamp
  Date,
  Time,
  Duration,
  DayTimeDuration,
  YearMonthDuration,
  Other,
};

Datatype datatypeOf(TermView term);

}  // namespace weir
