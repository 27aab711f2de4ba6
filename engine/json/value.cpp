#include "engine/json/value.hpp"

#include "engine/rdf/characters.hpp"

namespace weir::json {

const Value* Value::find(std::string_view key) const {
  for (const Member member : members()) {
    if (member.key.text() == key) return &member.value;
  }
  return nullptr;
}

std::string describe(const Value& value) {
  if (value.isArray()) return "an array";
  if (value.isObject()) return "an object";
  return value.isString() ? '"' + printable(value.text()) + '"' : printable(value.text());
}

}  // namespace weir::json
