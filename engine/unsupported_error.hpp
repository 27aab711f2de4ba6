#pragma once

#include "grammar/input_error.hpp"

namespace weir {

/// The text is valid SPARQL, but asks for something that Weir does not evaluate.
class UnsupportedError : public InputError {
public:
  using InputError::InputError;
};

}  // namespace weir
