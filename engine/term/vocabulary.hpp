#pragma once

#include <string_view>

namespace weir::vocabulary {

inline constexpr std::string_view xsd = "http://www.w3.org/2001/XMLSchema#";
inline constexpr std::string_view xsdString = "http://www.w3.org/2001/XMLSchema#string";
inline constexpr std::string_view xsdBoolean = "http://www.w3.org/2001/XMLSchema#boolean";
inline constexpr std::string_view xsdInteger = "http://www.w3.org/2001/XMLSchema#integer";
inline constexpr std::string_view xsdDecimal = "http://www.w3.org/2001/XMLSchema#decimal";
inline constexpr std::string_view xsdDouble = "http://www.w3.org/2001/XMLSchema#double";
inline constexpr std::string_view xsdDateTime = "http://www.w3.org/2001/XMLSchema#dateTime";
inline constexpr std::string_view rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
inline constexpr std::string_view rdfType = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
inline constexpr std::string_view rdfLangString = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
inline constexpr std::string_view generatedAtTime = "http://www.w3.org/ns/prov#generatedAtTime";

}  // namespace weir::vocabulary
