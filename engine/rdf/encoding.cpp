#include "engine/rdf/encoding.hpp"

#include <utility>

#include "engine/rdf/text_input.hpp"

namespace weir {

std::string decodeText(std::string bytes, std::string_view charset) {
  TextInput input(std::move(bytes), charset);
  return std::string(input.takeRest());
}

}  // namespace weir
