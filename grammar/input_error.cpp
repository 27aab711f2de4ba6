#include "grammar/input_error.hpp"

namespace weir {

std::string InputError::describe() const {
  std::string text;
  if (position_.line != 0) {
    text = "line " + std::to_string(position_.line);
    if (position_.column != 0) text += ", column " + std::to_string(position_.column);
    text += ": ";
  }
  text += what();
  if (!excerpt().empty()) text += '\n' + excerpt();
  return text;
}

}  // namespace weir
