#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "grammar/parser.hpp"

namespace weir::syntax {

bool variable(Parser& in, ast::Term& out);
bool iri(Parser& in, ast::Term& out);
bool variableOrIri(Parser& in, ast::Term& out);
bool blankLabel(Parser& in, ast::Term& out);
bool literal(Parser& in, ast::Term& out);
bool quotedString(Parser& in, std::string& out);

/// A whole number without a sign. One too large for a signed 64-bit integer becomes the largest that is not.
bool count(Parser& in, std::uint64_t& out);

/// One BASE or PREFIX line.
bool declaration(Parser& in);

/// The IRI for which an IRI reference or a prefixed name stands. `token` must lie in the parser's text.
std::string expandIri(Parser& in, std::string_view token);

/// A term of the RDF vocabulary, such as "type".
ast::Term rdfTerm(std::string_view name, Position position);

}  // namespace weir::syntax
