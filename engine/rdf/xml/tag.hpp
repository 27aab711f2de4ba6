#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/rdf/xml/parser.hpp"

namespace weir::xml {

/// The attributes of a start tag, sorted by what they mean in RDF/XML.
struct Tag {
  using Value = std::optional<std::string_view>;

  Value base, language;
  Value id, about, nodeId, resource, datatype, parseType;
  std::vector<Attribute> properties;
};

/// Fails through the parser for an attribute that no element may have.
Tag tagOf(std::span<const Attribute> attributes, const Parser& parser);

/// Fails through the parser if the root element is that of another XML format.
void requireRdfRoot(const Name& name, std::span<const Attribute> attributes, const Parser& parser);

}  // namespace weir::xml
