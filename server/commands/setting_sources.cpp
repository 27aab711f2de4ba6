#include "server/commands/setting_sources.hpp"

#include <unistd.h>

#include "grammar/parse.hpp"
#include "server/commands/commands.hpp"
#include "server/commands/files/flag_names.hpp"
#include "server/http/text.hpp"

namespace weir {
namespace {

std::string readPredicate(std::string_view text) {
  try {
    return FlagNames({}).timePredicate(text);
  } catch (const UsageError&) {
    throw InputError(server::quote(text) + " is not an IRI");
  }
}

std::map<std::string, std::string> environment() {
  std::map<std::string, std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::size_t equals = text.find('=');
    if (equals != std::string_view::npos) variables.emplace(text.substr(0, equals), text.substr(equals + 1));
  }
  return variables;
}

}  // namespace

config::ValueReaders settingReaders() {
  return {parseDuration, readPredicate};
}

config::Loaded loadWithEnvironment(config::Sources sources) {
  sources.environment = environment();
  try {
    return config::loadSettings(sources, settingReaders());
  } catch (const config::SettingError& error) {
    throw UsageError(error.what());
  }
}

}  // namespace weir
