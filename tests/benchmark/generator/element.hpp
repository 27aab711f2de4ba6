#pragma once

#include <string>
#include <vector>

#include "tests/benchmark/generator/output.hpp"
#include "tests/benchmark/generator/town.hpp"

namespace weir::benchmark {

/// A name in a namespace or, without one, a decimal.
struct Term {
  const Namespace* space = nullptr;
  std::string text;
};

struct Property {
  Term predicate;
  Term object;
};

struct Element {
  std::string graph;
  std::string time;
  Term subject;
  std::vector<Property> properties;
};

struct Syntax {
  void (*begin)(Output&);
  void (*write)(Output&, const Element&);
};

/// The syntax of a file with this extension: `.nq`, `.trig` or `.jsonld`.
Syntax syntaxFor(std::string_view extension);

}  // namespace weir::benchmark
