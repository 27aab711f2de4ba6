#include "engine/rdf/encoding.hpp"

#include <utility>

#include "engine/rdf/text_input.hpp"

namespace weir {

std::string decodeText(std::string bytes, std::string_view charset) {
  TextInput input(std::move(bytes), charset);
  for (Utf8Character next = input.peekCharacter(); next.size > 0; next = input.peekCharacter()) {
    if (isLineBreak(next.code)) {
      input.advanceLineBreak();
    } else {
      input.advance(next.size);
    }
  }
  return std::string(input.marked());
}

}  // namespace weir
