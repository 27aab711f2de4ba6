// Tequila: parsed, compiled and run. What follows a form feed is the text of any .inc file that it imports.

#include "grammar/parse.hpp"
#include "tests/fuzz/query.hpp"
#include "tests/fuzz/target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir;
  const std::string_view input = fuzz::textOf(data, size);
  const std::string text(input.substr(0, input.find('\f')));
  const auto importer = [imported =
                             std::string(input.substr(std::min(text.size() + 1, size)))](const std::string& path) {
    return path.ends_with(".inc") ? std::optional(imported) : std::nullopt;
  };
  fuzz::unlessRefused([&] {
    return fuzz::runQuery(text, parseQuery(text, {.language = ast::Language::Tequila, .importer = importer})), true;
  });
  return 0;
}
