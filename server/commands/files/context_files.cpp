#include "server/commands/files/context_files.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "config/values.hpp"
#include "engine/rdf/json/context_map.hpp"
#include "server/commands/files/diagnostics.hpp"
#include "server/commands/files/input_file.hpp"

namespace weir {
namespace {

namespace fs = std::filesystem;

/// URLs are only ever looked up among the files found here, so none can lead out of the folder. Nor can a link.
void addFolder(ContextMap& map, const config::ContextFile& folder) {
  if (!folder.url.ends_with('/')) throw UsageError(folder.path + " is a folder, so its URL must end with '/'");
  const fs::path root = fs::canonical(folder.path);
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
    const std::string extension = extensionOf(entry.path());
    if ((extension != ".jsonld" && extension != ".json") || !entry.is_regular_file()) continue;
    if (*fs::canonical(entry).lexically_relative(root).begin() == "..") continue;
    map.add(folder.url + entry.path().lexically_relative(root).string(), InputFile(entry.path()).readAll());
  }
}

}  // namespace

std::shared_ptr<const ContextMap> loadContexts(std::span<const config::ContextFile> files) {
  if (files.empty()) return nullptr;
  // A longer URL is added later, and so overrides the folder that covers it.
  std::vector<config::ContextFile> sorted(files.begin(), files.end());
  std::ranges::stable_sort(sorted, {}, [](const config::ContextFile& file) { return file.url.size(); });
  auto map = std::make_shared<ContextMap>();
  for (const config::ContextFile& file : sorted) {
    const std::string place = "the JSON-LD context <" + file.url + ">: ";
    try {
      if (fs::is_directory(file.path)) {
        addFolder(*map, file);
      } else {
        inFile(file.path, [&] { map->addChecked(file.url, InputFile(file.path).readAll()); });
      }
    } catch (const fs::filesystem_error& error) {
      throw UsageError(place + "cannot read " + file.path + ": " + error.code().message());
    } catch (const std::runtime_error& error) {
      throw UsageError(place + error.what());
    }
  }
  return map;
}

ReadOptions readOptionsOfFlags(const std::string& base, std::span<const std::string> contexts) {
  std::vector<config::ContextFile> files;
  try {
    for (const std::string& entry : contexts) files.push_back(config::readContextFile(entry));
  } catch (const config::SettingError& error) {
    throw UsageError(std::string("--json-ld-context: ") + error.what());
  }
  return {.base = base, .jsonLdContexts = loadContexts(files)};
}

}  // namespace weir
