#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/mapping/element_writer.hpp"
#include "engine/rdf/json/context.hpp"
#include "engine/rdf/json/emitter.hpp"

namespace weir::mapping {

/// The quick way through a context for the usual record, whose values are all scalars. It looks each key up once for
/// all the records that have it in the same place, and gives just the statements that expansion would.
class FlatObjects {
public:
  explicit FlatObjects(jsonld::ContextPointer context);

  /// The next block is of another builder.
  void startDocument();

  /// Adds the object's statements, or does nothing and returns false if it needs the whole algorithm.
  bool emit(const json::Value& object, const json::Value* time, jsonld::Emitter& emitter, ElementWriter& output);

private:
  enum class Role : std::uint8_t { Id, Type, Link, Value, Dropped, Unknown, Intricate };

  struct Key {
    std::string name;
    Role role = Role::Intricate;
    std::string predicate;
    TermView kept;
    std::uint64_t keptInBlock = 0;
  };

  [[nodiscard]] Key lookUp(const json::Value& key) const;
  [[nodiscard]] bool isPlain(const Key& key, const json::Value& value, const json::Value* time) const;
  TermView termOf(const Key& key, json::Member member, jsonld::Emitter& emitter, BlockBuilder& blocks);

  jsonld::ContextPointer context_;
  std::string baseStart_;  ///< The start of the key of a word that is resolved against the base; empty if it is unfit.
  std::vector<Key> keys_;  ///< By their places in the last record.
  std::string term_;
};

}  // namespace weir::mapping
