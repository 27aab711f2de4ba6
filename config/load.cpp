#include "config/load.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

#include "config/cluster_values.hpp"
#include "config/suggest.hpp"

namespace weir::config {
namespace {

constexpr const char* fileVariable = "WEIR_CONFIG";
constexpr std::string_view clientVariable = "WEIR_TOKEN";  // Read by `weir replay`.

struct Assignment {
  const Setting* setting;
  std::string value;
  std::string place;
};

/// What one source sets.
using Layer = std::vector<Assignment>;

std::vector<std::string_view> knownKeys() {
  std::vector<std::string_view> keys;
  for (const Setting& setting : settingsTable()) keys.push_back(setting.key);
  return keys;
}

const Setting& settingNamed(std::string_view key, std::string_view place) {
  const auto found = std::ranges::find(settingsTable(), key, &Setting::key);
  if (found != settingsTable().end()) return *found;
  throw SettingError(fmt::format("{}: unknown setting '{}'; {}", place, key, adviceFor(key, knownKeys())));
}

Layer defaultLayer() {
  Layer layer;
  for (const Setting& setting : settingsTable()) {
    layer.push_back({&setting, std::string(setting.byDefault), fmt::format("the default of {}", setting.key)});
  }
  return layer;
}

/// Whether the line may belong to a setting that holds tokens.
bool isAmongTokens(const std::string& text, std::size_t lineNumber) {
  bool among = false;
  std::istringstream lines(text);
  for (std::string line; lineNumber-- > 0 && std::getline(lines, line);) {
    const auto isSetHere = [&line](std::string_view key) { return line.starts_with(key); };
    if (line.starts_with('#')) continue;
    among = line.find("token") != std::string::npos || line.find("password") != std::string::npos ||
            line.find("nats://") != std::string::npos || line.find("tls://") != std::string::npos ||
            (among && std::ranges::none_of(knownKeys(), isSetHere));
  }
  return among;
}

toml::table readToml(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file || std::filesystem::is_directory(path)) {
    const std::error_code cause(file ? EISDIR : errno, std::generic_category());
    throw SettingError(fmt::format("cannot read the configuration file {}: {}", path, cause.message()));
  }
  const std::string text(std::istreambuf_iterator<char>(file), {});
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    throw SettingError(fmt::format("{}: the file is in UTF-16, and TOML must be saved as UTF-8", path));
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const auto [line, column] = error.source().begin;
    // The parser's own words quote what it saw.
    const std::string_view cause =
        isAmongTokens(text, line) ? "this is not valid TOML; tokens stand in quotes" : error.description();
    throw SettingError(fmt::format("{}:{}:{}: {}", path, line, column, cause));
  }
}

std::string textOf(const toml::node& value, std::string_view place) {
  if (const auto* text = value.as_string()) return text->get();
  if (const auto* number = value.as_integer()) return std::to_string(number->get());
  if (const auto* boolean = value.as_boolean()) return boolean->get() ? "true" : "false";
  throw SettingError(fmt::format("{}: expected a string, a whole number, true or false", place));
}

/// A map's entries, one to a line, from a table, an array of NAME=VALUE or one string.
std::string entriesOf(const toml::node& value, std::string_view place) {
  std::string lines;
  if (const auto* table = value.as_table()) {
    for (const auto& [name, entry] : *table) {
      const std::string text = textOf(entry, fmt::format("{}: '{}'", place, name.str()));
      if (text.find('=') != std::string::npos) {
        throw SettingError(fmt::format("{}: the value of '{}' holds a '='", place, name.str()));
      }
      lines += fmt::format("{}={}\n", name.str(), text);
    }
  } else if (const auto* array = value.as_array()) {
    for (const toml::node& entry : *array) lines += textOf(entry, place) + '\n';
  } else {
    lines = textOf(value, place);
  }
  return lines;
}

void addDeclarations(const std::string& path, std::string_view section, const toml::table& tables,
                     std::vector<Declaration>& declarations) {
  for (const auto& [name, value] : tables) {
    const std::string place =
        fmt::format("{}:{}:{}: {}.{}", path, name.source().begin.line, name.source().begin.column, section, name.str());
    if (!value.is_table()) throw SettingError(fmt::format("{}: expected a table, as in [{}.NAME]", place, section));
    std::ostringstream json;
    json << toml::json_formatter(*value.as_table());
    declarations.push_back({std::string(section), std::string(name.str()), json.str(), place});
  }
}

Layer fileLayer(const std::string& path, std::vector<Declaration>& declarations) {
  Layer layer;
  for (const auto& [key, value] : readToml(path)) {
    if (value.is_table() && (key == "streams" || key == "sources" || key == "sinks")) {
      addDeclarations(path, key.str(), *value.as_table(), declarations);
      continue;
    }
    const auto [line, column] = key.source().begin;
    const std::string position = fmt::format("{}:{}:{}", path, line, column);
    const auto known = std::ranges::find(settingsTable(), key.str(), &Setting::key);
    const bool isMap = known != settingsTable().end() && known->isMap();
    if (value.is_table() && !isMap) {
      throw SettingError(
          fmt::format("{}: '{}' is a table, and all settings stand at the top level", position, key.str()));
    }
    const std::string place = fmt::format("{}: {}", position, key.str());
    layer.push_back(
        {&settingNamed(key.str(), position), isMap ? entriesOf(value, place) : textOf(value, place), place});
  }
  return layer;
}

/// A misspelt setting is an error. Other names only get a warning, since the environment is shared: Kubernetes, for
/// one, sets WEIR_PORT for a service called weir.
void checkUnknownVariable(const std::string& name, std::vector<std::string>& warnings) {
  std::vector<std::string> variables{fileVariable};
  for (const Setting& setting : settingsTable()) variables.push_back(setting.variable());
  const std::vector<std::string_view> known(variables.begin(), variables.end());
  if (const auto nearest = nearestName(name, known)) {
    throw SettingError(fmt::format("{}: unknown setting; did you mean {}?", name, *nearest));
  }
  warnings.push_back(fmt::format("the variable {} is not a setting, and is ignored", name));
}

Layer environmentLayer(const Sources& sources, std::vector<std::string>& warnings) {
  Layer layer;
  for (const auto& [name, value] : sources.environment) {
    if (!name.starts_with("WEIR_") || name == fileVariable || name == clientVariable || value.empty()) continue;
    const auto found = std::ranges::find(settingsTable(), name, &Setting::variable);
    if (found == settingsTable().end()) {
      checkUnknownVariable(name, warnings);
    } else {
      layer.push_back({&*found, value, name});
      if (found->isMap()) std::ranges::replace(layer.back().value, ',', '\n');
    }
  }
  return layer;
}

Layer flagLayer(const Sources& sources) {
  Layer layer;
  for (const auto& [key, value] : sources.flags) {
    const Setting& setting = settingNamed(key, "the command line");
    layer.push_back({&setting, value, setting.flag()});
  }
  return layer;
}

void applyLayer(const Layer& layer, Settings& settings, const ValueReaders& readers) {
  const auto data = std::ranges::find_if(layer, [](const Assignment& each) { return each.setting->key == "data"; });
  // Naming a folder overrides a weaker source's `memory`.
  if (data != layer.end()) settings.memory = false;
  for (const Assignment& assignment : layer) {
    try {
      assignment.setting->assign(settings, assignment.value, readers);
    } catch (const std::runtime_error& error) {
      throw SettingError(fmt::format("{}: {}", assignment.place, error.what()));
    }
  }
  if (data != layer.end() && settings.memory) {
    throw SettingError(fmt::format("{}: 'data' and 'memory' exclude each other; give one of them", data->place));
  }
}

void checkAccess(const Settings& settings) {
  if (settings.noAuth && settings.hasTokens()) {
    throw SettingError("'no-auth' and tokens exclude each other; give one of them");
  }
  if (settings.tlsCertificate.has_value() != settings.tlsKey.has_value()) {
    throw SettingError("TLS needs both 'tls-certificate' and 'tls-key'");
  }
}

std::optional<std::string> fileOf(const Sources& sources) {
  if (sources.file) return sources.file;
  const auto variable = sources.environment.find(fileVariable);
  if (variable == sources.environment.end() || variable->second.empty()) return std::nullopt;
  return variable->second;
}

}  // namespace

Loaded loadSettings(const Sources& sources, const ValueReaders& readers) {
  Loaded loaded;
  applyLayer(defaultLayer(), loaded.settings, readers);
  if (const auto file = fileOf(sources))
    applyLayer(fileLayer(*file, loaded.settings.declarations), loaded.settings, readers);
  applyLayer(environmentLayer(sources, loaded.warnings), loaded.settings, readers);
  applyLayer(flagLayer(sources), loaded.settings, readers);
  checkAccess(loaded.settings);
  checkCluster(loaded.settings);
  return loaded;
}

}  // namespace weir::config
