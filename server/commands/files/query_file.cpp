#include "server/commands/files/query_file.hpp"

#include "engine/rdf/encoding.hpp"
#include "grammar/parse.hpp"
#include "server/commands/files/input_file.hpp"

namespace weir {

FileError QueryFile::located(const InputError& error) const {
  if (!error.excerpt().empty() || error.position().line == 0) return {name, error};
  return {name, InputError(error.what(), error.position(), excerptAt(text, error.position()))};
}

void QueryFile::print(std::span<const ast::Warning> warnings) const {
  for (const ast::Warning& warning : warnings) printWarning(name, warning.text, warning.position);
}

QueryFile readQueryText(const std::string& path) {
  const std::string extension = extensionOf(path);
  if (extension == ".tql") throw FileError(path, InputError("Tequila (.tql) is not supported yet"));
  if (extension == ".xalib") throw FileError(path, InputError("XaLib (.xalib) is not supported yet"));
  InputFile input(path);
  QueryFile file{.name = input.name()};
  file.text = inFile(file.name, [&] { return decodeText(input.readAll()); });
  return file;
}

QueryFile readQueryFile(const std::string& path, const std::string& base) {
  QueryFile file = readQueryText(path);
  file.query = file.locate([&] { return parseQuery(file.text, {.base = base}); });
  return file;
}

}  // namespace weir
