#include "engine/json/fault.hpp"

#include <functional>

#include "grammar/characters.hpp"
#include "grammar/parse.hpp"

namespace weir::json {

bool Fault::liesIn(std::string_view text) const {
  const std::less_equal<const char*> notAfter;
  return notAfter(text.data(), place_) && notAfter(place_, text.data() + text.size());
}

InputError Fault::locatedIn(std::string_view text) const {
  if (!liesIn(text)) return InputError(what());
  Position position{1, 1};
  for (std::size_t offset = 0; text.data() + offset != place_; ++offset) {
    if (syntax::endsLine(text, offset)) {
      position = {position.line + 1, 1};
    } else if (!syntax::isContinuationByte(text[offset])) {
      ++position.column;
    }
  }
  return InputError(what(), position, excerptAt(text, position));
}

InputError Fault::locatedIn(std::string_view text, Position start) const {
  const InputError error = locatedIn(text);
  Position place = error.position();
  if (place.line == 1) place.column += start.column - 1;
  if (place.line != 0) place.line += start.line - 1;
  return InputError(error.what(), place, error.excerpt());
}

}  // namespace weir::json
