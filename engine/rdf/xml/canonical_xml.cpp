#include "engine/rdf/xml/canonical_xml.hpp"

#include <algorithm>
#include <utility>

namespace weir::xml {
namespace {

void appendEscaped(std::string& out, std::string_view text, std::string_view escaped) {
  for (const char c : text) {
    switch (escaped.find(c) == std::string_view::npos ? '\0' : c) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '>': out += "&gt;"; break;
      case '"': out += "&quot;"; break;
      case '\t': out += "&#x9;"; break;
      case '\n': out += "&#xA;"; break;
      case '\r': out += "&#xD;"; break;
      default: out += c;
    }
  }
}

}  // namespace

void CanonicalXml::startElement(const Name& name, std::span<const Attribute> attributes) {
  out_.append(1, '<').append(name.written());
  declaredByOpen_.emplace_back();
  std::map<std::string_view, std::string_view> used{{name.prefix, name.space}};
  for (const Attribute& attribute : attributes) {
    if (!attribute.name.prefix.empty()) used.emplace(attribute.name.prefix, attribute.name.space);
  }
  for (const auto& [prefix, space] : used) declare(prefix, space);

  std::vector<Attribute> sorted(attributes.begin(), attributes.end());
  std::ranges::sort(sorted, {}, [](const Attribute& each) { return std::pair(each.name.space, each.name.local); });
  for (const Attribute& attribute : sorted) writeAttribute(attribute.name.written(), attribute.value);
  out_ += '>';
}

void CanonicalXml::endElement(const Name& name) {
  out_.append("</").append(name.written()).append(1, '>');
  for (const std::string& prefix : declaredByOpen_.back()) spaces_[prefix].pop_back();
  declaredByOpen_.pop_back();
}

void CanonicalXml::text(std::string_view text) {
  appendEscaped(out_, text, "&<>\r");
}

void CanonicalXml::comment(std::string_view text) {
  out_.append("<!--").append(text).append("-->");
}

void CanonicalXml::instruction(std::string_view target, std::string_view data) {
  out_.append("<?").append(target).append(data.empty() ? "" : " ").append(data).append("?>");
}

void CanonicalXml::declare(std::string_view prefix, std::string_view space) {
  std::vector<std::string>& declared = spaces_[std::string(prefix)];
  if (space == xmlNamespace || (declared.empty() ? space.empty() : space == declared.back())) return;
  declared.emplace_back(space);
  declaredByOpen_.back().emplace_back(prefix);
  writeAttribute(prefix.empty() ? "xmlns" : "xmlns:" + std::string(prefix), space);
}

void CanonicalXml::writeAttribute(std::string_view name, std::string_view value) {
  out_.append(1, ' ').append(name).append("=\"");
  appendEscaped(out_, value, "&<\"\t\n\r");
  out_ += '"';
}

}  // namespace weir::xml
