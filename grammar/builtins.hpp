#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <string_view>

#include "grammar/ast.hpp"

namespace weir::syntax {

inline constexpr std::size_t anyNumber = std::numeric_limits<std::size_t>::max();

struct Signature {
  std::string_view name;
  ast::Builtin builtin;
  std::size_t fewestArguments;
  std::size_t mostArguments;
};

/// The built-ins that are called by name. Of two names for one function, the usual one comes first.
std::span<const Signature> builtinFunctions();

}  // namespace weir::syntax
