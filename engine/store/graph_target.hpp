#pragma once

#include <string>

namespace weir {

/// The part of the static data that a request means.
struct GraphTarget {
  enum class Kind { Dataset, Default, Named };

  Kind kind = Kind::Dataset;
  std::string iri;  ///< For Named.
};

enum class LoadMode { Merge, Replace };

}  // namespace weir
