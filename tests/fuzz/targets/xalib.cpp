// XaLib: parsed, compiled and run.

#include "grammar/parse.hpp"
#include "tests/fuzz/query.hpp"
#include "tests/fuzz/target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir;
  const std::string text(fuzz::textOf(data, size));
  fuzz::unlessRefused([&] { return fuzz::runQuery(text, parseQuery(text, {.language = ast::Language::XaLib})), true; });
  return 0;
}
