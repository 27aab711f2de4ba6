#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <unordered_set>

#include "engine/rdf/block_builder.hpp"
#include "engine/rdf/xml/tag.hpp"

namespace weir::xml {

/// The xml:base and xml:lang that hold in an element.
struct Scope {
  std::string base;
  std::string language;
};

/// Makes the keys of a document's terms, and fails through the parser for what makes none.
class Terms {
public:
  Terms(Parser& parser, BlockBuilder& output) : parser_(parser), output_(output) {}

  std::shared_ptr<const Scope> scopeOf(const Tag& tag, const std::shared_ptr<const Scope>& outer);

  std::string named(const Name& name);
  std::string reference(std::string_view iri, const Scope& scope);

  /// For an rdf:ID, which a document may use once with each base.
  std::string identified(std::string_view id, const Scope& scope);

  static std::string labelled(std::string_view nodeId);
  std::string freshBlank();
  std::string plainLiteral(std::string_view text, const Scope& scope);

  /// Adds the line, and leaves out what has been said before.
  void warn(const std::string& text);

private:
  [[nodiscard]] std::string checkedIri(std::string_view iri) const;

  Parser& parser_;
  BlockBuilder& output_;
  std::uint64_t freshBlanks_ = 0;
  std::unordered_set<std::string> ids_;
  std::set<std::string> warnings_;
};

}  // namespace weir::xml
