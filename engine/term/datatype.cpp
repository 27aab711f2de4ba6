#include "engine/term/datatype.hpp"

#include <array>
#include <utility>

#include "engine/term/vocabulary.hpp"

namespace weir {

Datatype datatypeOf(TermView term) {
  using enum Datatype;
  static constexpr auto names = std::to_array<std::pair<std::string_view, Datatype>>({
      {"integer", Integer},
      {"decimal", Decimal},
      {"double", Double},
      {"dateTime", DateTime},
      {"float", Float},
      {"boolean", Boolean},
      {"dateTimeStamp", DateTime},
      {"date", Date},
      {"time", Time},
      {"duration", Duration},
      {"dayTimeDuration", DayTimeDuration},
      {"yearMonthDuration", YearMonthDuration},
      {"long", DerivedInteger},
      {"int", DerivedInteger},
      {"short", DerivedInteger},
      {"byte", DerivedInteger},
      {"unsignedLong", DerivedInteger},
      {"unsignedInt", DerivedInteger},
      {"unsignedShort", DerivedInteger},
      {"unsignedByte", DerivedInteger},
      {"nonNegativeInteger", DerivedInteger},
      {"positiveInteger", DerivedInteger},
      {"nonPositiveInteger", DerivedInteger},
      {"negativeInteger", DerivedInteger},
  });
  if (!term.isLiteral()) return NotLiteral;
  std::string_view iri = term.datatype();
  if (iri.empty()) return term.key().back() == '"' ? String : term.key().back() == '>' ? Other : LangString;
  if (!iri.starts_with(vocabulary::xsd)) return Other;
  iri.remove_prefix(vocabulary::xsd.size());
  for (const auto& [name, datatype] : names) {
    if (name == iri) return datatype;
  }
  return Other;
}

}  // namespace weir
