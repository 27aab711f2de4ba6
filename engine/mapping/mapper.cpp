#include "engine/mapping/mapper.hpp"

#include <fmt/core.h>

#include "engine/rdf/characters.hpp"
#include "grammar/input_error.hpp"

namespace weir::mapping {

std::optional<Instant> Mapper::timeIn(const Field& field) {
  if (field.kind == Field::Kind::Absent && !settings_.needsTime) return std::nullopt;
  if (field.kind == Field::Kind::Absent || field.kind == Field::Kind::Empty) {
    throw InputError(fmt::format("the record has no time in its field '{}'", printable(settings_.time)));
  }
  return spellings_.instant(field.text);
}

}  // namespace weir::mapping
