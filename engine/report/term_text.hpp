#pragma once

#include <string>
#include <string_view>

#include "engine/stream/instant.hpp"
#include "engine/term/term_view.hpp"

namespace weir::report {

/// Appends the text with the escapes that JSON, Turtle and N-Triples strings share, and no quotes around it.
void appendEscaped(std::string& out, std::string_view text);

/// Appends the escaped text in double quotes.
void appendQuoted(std::string& out, std::string_view text);

/// Appends \uXXXX, or \UXXXXXXXX beyond the basic plane.
void appendCodePointEscape(std::string& out, char32_t codePoint);

void appendNTriplesTerm(std::string& out, TermView term);

/// As in N-Triples, but numbers and booleans stand bare where that reads back as the same term.
void appendTurtleTerm(std::string& out, TermView term);

/// Appends the instant as an N-Triples literal of type xsd:dateTime.
void appendTimeLiteral(std::string& out, Instant time);

}  // namespace weir::report
