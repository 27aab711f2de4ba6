#pragma once

#include "grammar/parser.hpp"

namespace weir::syntax::xalib {

/// The whole text. Throws InputError.
ast::Query query(Parser& in);

}  // namespace weir::syntax::xalib
