#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "engine/term/term_view.hpp"

namespace weir {

using Duration = std::chrono::nanoseconds;

/// Nanoseconds since 1970, UTC.
using Instant = std::chrono::sys_time<Duration>;

/// Reads a time in any spelling that an untyped string may have, or integer milliseconds. Throws InputError.
Instant parseInstant(std::string_view text);

/// Reads the time that a term stands for. Throws InputError, quoting the term.
Instant instantOf(TermView term);

/// None where `instantOf` would throw.
std::optional<Instant> instantIfValid(TermView term);

/// Appends an xsd:dateTime in UTC, with only as many fraction digits as it needs.
void appendInstant(std::string& out, Instant instant);

std::string formatInstant(Instant instant);

}  // namespace weir
