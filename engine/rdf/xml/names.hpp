#pragma once

#include <string>
#include <string_view>

namespace weir::xml {

inline constexpr std::string_view xmlNamespace = "http://www.w3.org/XML/1998/namespace";

/// Of an element or an attribute.
struct Name {
  std::string_view space;  ///< The namespace's IRI; empty for none.
  std::string_view local;
  std::string_view prefix;

  /// With its prefix, as in the text.
  [[nodiscard]] std::string written() const;

  /// The local name if this is in RDF's namespace, and otherwise empty.
  [[nodiscard]] std::string_view inRdf() const;
};

struct Attribute {
  Name name;
  std::string_view value;
};

/// Whether the text is an NCName: an XML name without a colon.
bool isLocalName(std::string_view text);

/// The longest end of the text that is an NCName. It may be empty.
std::string_view localNameAtEnd(std::string_view text);

// These take a local name in RDF's namespace (RDF/XML §7.2.2 to §7.2.7).
bool mayNameNode(std::string_view rdfName);
bool mayNameProperty(std::string_view rdfName);
bool mayNameAttribute(std::string_view rdfName);

/// Whether RDF defines this class, property or resource (RDF/XML §5.1).
bool isInRdfVocabulary(std::string_view rdfName);

}  // namespace weir::xml
