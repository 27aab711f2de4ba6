#include "server/commands/files/mapping_file.hpp"

#include "engine/mapping/mapping.hpp"
#include "engine/rdf/characters.hpp"
#include "engine/rdf/encoding.hpp"
#include "server/commands/files/diagnostics.hpp"
#include "server/commands/files/input_file.hpp"

namespace weir {

std::shared_ptr<const Mapping> readMappingFile(const std::string& path, const ReadOptions& options) {
  if (path.empty()) return nullptr;
  InputFile file(path);
  return inFile(file.name(), [&] {
    const std::string text = decodeText(file.readAll());
    if (trimmed(text).empty()) throw InputError("it is empty; a mapping is a CONSTRUCT template or a JSON object");
    const bool isJson = trimmed(text).starts_with('{');
    auto mapping =
        std::make_shared<const Mapping>(isJson ? mapping::readSettings(text) : mapping::Settings{text}, options);
    isJson ? mapping->checkAsPart() : mapping->check();
    return mapping;
  });
}

}  // namespace weir
