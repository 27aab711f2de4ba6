#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/rdf/statement.hpp"

namespace weir {

enum class InstructionSet : std::uint8_t { Portable, Avx2 };

/// The best that this processor has.
InstructionSet bestInstructionSet();

struct LinesRead {
  std::size_t bytes = 0;
  std::uint64_t lines = 0;
};

/// Reads ordinary N-Quads lines, whose terms are their own keys, and points the statements into the text. Stops before
/// the first line that is anything else, valid or not. The text must end with a line break.
LinesRead readOrdinaryLines(std::string_view text, std::uint64_t firstLine, bool allowGraphs,
                            std::vector<Statement>& out, InstructionSet instructions = bestInstructionSet());

}  // namespace weir
