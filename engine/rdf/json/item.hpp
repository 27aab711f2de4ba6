#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/json/value.hpp"

namespace weir::jsonld {

struct Item;

/// What a node has under one key, or what a list holds.
struct Entry {
  enum class Role : std::uint8_t { Property, Reverse, Graph, Included, Members };

  Role role;
  const json::Value* key;
  std::string predicate;
  std::vector<Item> items;
};

/// An object of JSON-LD's expanded form, with only what matters to RDF, in the order written.
struct Item {
  enum class Kind : std::uint8_t {
    Anonymous,  ///< A node without @id.
    Named,      ///< A node whose IRI or blank name is `text`.
    Unmapped,   ///< A node whose name, `text`, expands to nothing.
    Literal,    ///< `text`, with `qualifier` as its datatype if it has one.
    Tagged,     ///< `text`, with `qualifier` as its language.
    List,       ///< Its one entry holds the members.
  };

  [[nodiscard]] bool isNode() const { return kind <= Kind::Unmapped; }

  Kind kind = Kind::Anonymous;
  bool isGraphObject = false;  ///< It has @graph, and at most @id and @index besides.
  const json::Value* source = nullptr;
  std::string text;
  std::string qualifier;
  std::vector<Entry> entries;
};

/// The node that the string names, given its expansion.
Item nodeNamed(const json::Value& string, std::optional<std::string> iri);

/// The literal for a string, a number or a boolean (JSON-LD 1.1 API §8.2), or for any value if the type is @json.
Item literalOf(const json::Value& value, std::string datatype);

/// A plain string if there is no language.
Item stringOf(const json::Value& string, const std::optional<std::string>& language);

Item listOf(const json::Value& source, std::vector<Item> members);

/// An anonymous graph that holds the item.
Item graphOf(Item item);

}  // namespace weir::jsonld
