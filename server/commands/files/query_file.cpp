#include "server/commands/files/query_file.hpp"

#include <array>
#include <filesystem>

#include "engine/rdf/encoding.hpp"
#include "server/commands/files/input_file.hpp"

namespace weir {
namespace {

namespace fs = std::filesystem;

ast::Language languageOf(const std::string& path, const std::string& flag) {
  if (const auto named = languageNamed(flag)) return *named;
  if (!flag.empty()) throw UsageError("--language: '" + flag + "' is none of sparql, tequila and xalib");
  const std::string extension = extensionOf(path);
  if (extension == ".tql") return ast::Language::Tequila;
  return extension == ".xalib" ? ast::Language::XaLib : ast::Language::Sparql;
}

std::optional<std::string> readIfThere(const fs::path& file) {
  std::error_code error;
  if (!fs::is_regular_file(file, error)) return std::nullopt;
  return readQueryText(fs::path(".") / file).text;  // A file named - is not standard input here.
}

}  // namespace

FileError QueryFile::located(const InputError& error) const {
  if (!error.excerpt().empty() || error.position().line == 0) return {name, error};
  return {name, InputError(error.what(), error.position(), excerptAt(text, error.position()))};
}

void QueryFile::print(std::span<const ast::Warning> warnings) const {
  for (const ast::Warning& warning : warnings) printWarning(name, warning.text, warning.position);
}

ParseOptions parseOptionsFor(const std::string& path, const QueryFlags& flags) {
  if (!flags.library.empty() && !fs::is_directory(flags.library)) {
    throw UsageError("--library: '" + flags.library + "' is not a folder");
  }
  const auto importer =
      [folders = std::array<fs::path, 2>{fs::path(path).parent_path(), flags.library}](const std::string& name) {
        const auto text = readIfThere(folders[0] / name);
        return text || folders[1].empty() ? text : readIfThere(folders[1] / name);
      };
  return {.base = flags.base, .language = languageOf(path, flags.language), .importer = importer};
}

QueryFile readQueryText(const std::string& path) {
  InputFile input(path);
  QueryFile file{.name = input.name()};
  file.text = inFile(file.name, [&] { return decodeText(input.readAll()); });
  return file;
}

QueryFile readQueryFile(const std::string& path, const QueryFlags& flags) {
  const ParseOptions options = parseOptionsFor(path, flags);
  QueryFile file = readQueryText(path);
  file.query = file.locate([&] { return parseQuery(file.text, options); });
  return file;
}

}  // namespace weir
