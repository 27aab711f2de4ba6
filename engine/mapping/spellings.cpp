#include "engine/mapping/spellings.hpp"

#include <fmt/core.h>

#include "engine/rdf/characters.hpp"
#include "grammar/input_error.hpp"

namespace weir::mapping {

void Spellings::startDocument() {
  decimalMark_ = {};
  dateOrder_ = {};
  separator_ = ',';
}

void Spellings::requireNoDoubt() const {
  if (const Convention::Example* number = decimalMark_.doubt()) {
    throw InputError(fmt::format(R"(the mark in "{}" may start its decimals or group its thousands, and the other )"
                                 R"(numbers do not settle which; set the mapping's 'decimal' to "." or ",")",
                                 printable(number->text)),
                     {number->line});
  }
  if (const Convention::Example* date = dateOrder_.doubt()) {
    throw InputError(fmt::format(R"(the date "{}" may start with its day or its month, and the other dates do not )"
                                 R"(settle which; set the mapping's 'dateOrder' to "dmy" or "mdy")",
                                 printable(date->text)),
                     {date->line});
  }
}

}  // namespace weir::mapping
