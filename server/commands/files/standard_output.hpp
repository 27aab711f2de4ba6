#pragma once

#include <stdexcept>
#include <string_view>

namespace weir {

/// The reader has seen enough, as in `weir run ... | head`. That is no failure.
class OutputClosed : public std::runtime_error {
public:
  OutputClosed() : std::runtime_error("standard output was closed") {}
};

/// Writes all of the text. Throws OutputClosed, or std::system_error for a full disk and the like.
void writeStandardOutput(std::string_view text);

bool standardOutputIsTerminal();

}  // namespace weir
