#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace weir::jsonld {
class ContextProcessor;
struct Origin;
}  // namespace weir::jsonld

namespace weir::json {
class Value;
}

namespace weir::mapping {

struct Field {
  enum class Kind : std::uint8_t {
    Absent,
    Empty,  ///< An empty cell, or null.
    Text,
    Number,
    Boolean,
    Container,  ///< An object or an array.
  };

  Kind kind = Kind::Absent;
  std::string_view text;
  const json::Value* source = nullptr;  ///< Null in CSV.
};

/// What a JSON-LD context needs of a record.
struct JsonObject {
  const json::Value& value;
  const std::shared_ptr<const jsonld::Origin>& origin;
  jsonld::ContextProcessor& contexts;
};

/// A CSV row or a JSON object.
struct Record {
  std::span<const Field> fields;  ///< By their numbers in the mapper's FieldNames.
  std::uint64_t line = 0;
  const JsonObject* object = nullptr;  ///< Null in CSV.
};

}  // namespace weir::mapping
