#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "engine/rdf/xml/parser.hpp"

namespace weir::xml {

/// Writes the content of an XML literal in Exclusive XML Canonicalization, with comments (RDF/XML §7.2.17).
class CanonicalXml final : public Handler {
public:
  void startElement(const Name& name, std::span<const Attribute> attributes) override;
  void endElement(const Name& name) override;
  void text(std::string_view text) override;
  void comment(std::string_view text) override;
  void instruction(std::string_view target, std::string_view data) override;

  [[nodiscard]] bool insideElement() const { return !declaredByOpen_.empty(); }
  [[nodiscard]] const std::string& written() const { return out_; }

private:
  void declare(std::string_view prefix, std::string_view space);
  void writeAttribute(std::string_view name, std::string_view value);

  std::string out_;
  std::map<std::string, std::vector<std::string>, std::less<>> spaces_;  // By prefix, the innermost last.
  std::vector<std::vector<std::string>> declaredByOpen_;                 // The prefixes of each open element.
};

}  // namespace weir::xml
