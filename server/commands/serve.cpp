#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <iostream>

#include "config/suggest.hpp"
#include "server/commands/commands.hpp"
#include "server/commands/files/context_files.hpp"
#include "server/commands/setting_sources.hpp"
#include "server/http/text.hpp"
#include "server/server.hpp"

namespace weir {
namespace {

void declareFlag(CLI::App& subcommand, const config::Setting& setting,
                 const std::shared_ptr<config::Sources>& sources) {
  const std::string key(setting.key);
  const std::string help(setting.help);
  if (setting.placeholder.empty()) {
    subcommand.add_flag_function(
        setting.flag(), [sources, key](std::int64_t count) { sources->flags[key] = count > 0 ? "true" : "false"; },
        help);
    return;
  }
  if (setting.isMap()) {
    const auto addEntries = [sources, key](const std::vector<std::string>& entries) {
      for (const std::string& entry : entries) sources->flags[key] += entry + '\n';
    };
    subcommand.add_option_function<std::vector<std::string>>(setting.flag(), addEntries, help)
        ->option_text(fmt::format("{} ...", setting.placeholder))
        ->allow_extra_args(false);
    return;
  }
  subcommand
      .add_option_function<std::string>(
          setting.flag(), [sources, key](const std::string& value) { sources->flags[key] = value; }, help)
      ->option_text(fmt::format("{} [{}]", setting.placeholder, setting.byDefault))
      ->take_last();
}

/// CLI11 would refuse these too, but without a suggestion.
void refuseUnknownArguments(const std::vector<std::string>& arguments, const config::Sources& sources) {
  if (arguments.empty()) return;
  const auto holdsTokens = [](const auto& flag) { return flag.first.ends_with("-tokens"); };
  if (!arguments.front().starts_with("--") && std::ranges::any_of(sources.flags, holdsTokens)) {
    throw UsageError("an argument belongs to no flag; give each token a flag of its own");
  }
  std::vector<std::string> flags{"--config"};
  for (const config::Setting& setting : config::settingsTable()) flags.push_back(setting.flag());
  const std::vector<std::string_view> known(flags.begin(), flags.end());
  const std::string name = arguments.front().substr(0, arguments.front().find('='));
  throw UsageError(fmt::format("unknown flag {}; {}", server::quote(name), config::adviceFor(name, known)));
}

int runServer(config::Sources sources, const std::vector<std::string>& unknownArguments) {
  refuseUnknownArguments(unknownArguments, sources);
  const config::Loaded configuration = loadWithEnvironment(std::move(sources));
  const auto contexts = loadContexts(configuration.settings.jsonLdContexts);
  if (const auto& library = configuration.settings.library; library && !std::filesystem::is_directory(*library)) {
    throw UsageError("library: " + server::quote(*library) + " is not a folder");
  }
  const char* scheme = configuration.settings.tlsCertificate ? "https://" : "http://";
  server::serve(configuration, settingReaders(), contexts, [scheme](const config::Address& address) {
    std::cout << "listening on " << scheme << config::formatAddress(address) << '\n' << std::flush;
  });
  return 0;
}

}  // namespace

Command defineServe(CLI::App& subcommand) {
  subcommand.description("Run the server");
  subcommand.footer(
      "Each setting is also a variable (WEIR_LOG_LEVEL) and a key of the configuration file (log-level).\n"
      "A flag overrides the variable, which overrides the file.");
  subcommand.allow_extras();
  const auto sources = std::make_shared<config::Sources>();
  subcommand
      .add_option_function<std::string>(
          "--config", [sources](const std::string& file) { sources->file = file; }, "A TOML file of settings")
      ->option_text("FILE");
  for (const config::Setting& setting : config::settingsTable()) declareFlag(subcommand, setting, sources);
  return [sources, &subcommand] { return runServer(*sources, subcommand.remaining()); };
}

}  // namespace weir
