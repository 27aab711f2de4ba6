#pragma once

#include <span>
#include <string_view>

namespace weir {

/// A file that `weir_embed` in CMakeLists.txt has compiled into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

}  // namespace weir
