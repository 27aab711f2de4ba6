#pragma once

// The terminals of SPARQL 1.1 §19.8, and those of the stream clauses. Each function gives the size in bytes of its
// token at the start of the text, or zero.

#include <cstddef>
#include <string_view>

namespace weir::syntax {

using Matcher = std::size_t (*)(std::string_view text);

std::size_t matchSpace(std::string_view text);  ///< White space and comments.
std::size_t matchWord(std::string_view text);   ///< What may be a keyword.
std::size_t matchIriReference(std::string_view text);
std::size_t matchPrefix(std::string_view text);     ///< PN_PREFIX, without the colon.
std::size_t matchNamespace(std::string_view text);  ///< PNAME_NS
std::size_t matchPrefixedName(std::string_view text);
std::size_t matchBlankLabel(std::string_view text);
std::size_t matchVariable(std::string_view text);
std::size_t matchLanguageTag(std::string_view text);
std::size_t matchString(std::string_view text);  ///< In any of the four quotings. Escapes are not checked.
std::size_t matchDigits(std::string_view text);
std::size_t matchNumber(std::string_view text);    ///< Perhaps signed.
std::size_t matchBareName(std::string_view text);  ///< After REGISTER.
std::size_t matchAmount(std::string_view text);    ///< Digits, perhaps with a fraction.
std::size_t matchUnit(std::string_view text);
std::size_t matchIsoDuration(std::string_view text);  ///< Its extent only.

inline constexpr std::string_view xsdBoolean = "http://www.w3.org/2001/XMLSchema#boolean";

/// The IRI of xsd:integer, xsd:decimal or xsd:double, for a token of matchNumber.
std::string_view datatypeOfNumber(std::string_view number);

}  // namespace weir::syntax
