#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <iostream>

#include "config/suggest.hpp"
#include "server/commands/commands.hpp"
#include "server/commands/files/context_files.hpp"
#include "server/commands/setting_sources.hpp"
#include "server/demo/demo.hpp"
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
  const auto holdsTokens = [](const auto& flag) {
    return flag.first.ends_with("-tokens") || flag.first.starts_with("nats");
  };
  if (!arguments.front().starts_with("--") && std::ranges::any_of(sources.flags, holdsTokens)) {
    throw UsageError("an argument belongs to no flag; give each token a flag of its own");
  }
  std::vector<std::string> flags{"--config"};
  for (const config::Setting& setting : config::settingsTable()) flags.push_back(setting.flag());
  const std::vector<std::string_view> known(flags.begin(), flags.end());
  const std::string name = arguments.front().substr(0, arguments.front().find('='));
  throw UsageError(fmt::format("unknown flag {}; {}", server::quote(name), config::adviceFor(name, known)));
}

enum class Mode { Plain, Demo };

/// An address that a browser on this machine can open.
std::string consoleUrl(const char* scheme, config::Address address) {
  if (address.host == "0.0.0.0" || address.host == "::") address.host = "localhost";
  return scheme + config::formatAddress(address) + '/';
}

int runServer(config::Sources sources, const std::vector<std::string>& unknownArguments, Mode mode) {
  // Only the flag counts, so that the demo never lands in the data that a variable or a file names for `serve`.
  if (mode == Mode::Demo && !sources.flags.contains("data")) sources.flags["memory"] = "true";
  refuseUnknownArguments(unknownArguments, sources);
  const config::Loaded configuration = loadWithEnvironment(std::move(sources));
  const auto contexts = loadContexts(configuration.settings.jsonLdContexts);
  if (const auto& library = configuration.settings.library; library && !std::filesystem::is_directory(*library)) {
    throw UsageError("library: " + server::quote(*library) + " is not a folder");
  }
  const char* scheme = configuration.settings.tlsCertificate ? "https://" : "http://";
  const auto announce = [scheme](const config::Address& address) {
    std::cout << "listening on " << scheme << config::formatAddress(address) << '\n' << std::flush;
  };
  const server::Resident city = [scheme](server::RequestHandler& server, server::Log& log,
                                         const config::Address& address, const std::stop_token& stop) {
    demo::simulateCity(server, log, stop, [&] {
      std::cout << "the city is running; open the console at " << consoleUrl(scheme, address) << '\n' << std::flush;
    });
  };
  server::serve(configuration, settingReaders(), contexts, announce, mode == Mode::Demo ? city : nullptr);
  return 0;
}

Command defineServer(CLI::App& subcommand, Mode mode) {
  subcommand.allow_extras();
  const auto sources = std::make_shared<config::Sources>();
  subcommand
      .add_option_function<std::string>(
          "--config", [sources](const std::string& file) { sources->file = file; }, "A TOML file of settings")
      ->option_text("FILE");
  for (const config::Setting& setting : config::settingsTable()) declareFlag(subcommand, setting, sources);
  return [sources, &subcommand, mode] { return runServer(*sources, subcommand.remaining(), mode); };
}

}  // namespace

Command defineServe(CLI::App& subcommand) {
  subcommand.description("Run the server, with its console at /");
  subcommand.footer(R"(Each setting is also a variable (WEIR_LOG_LEVEL) and a key of the configuration file (log-level).
A flag overrides the variable, which overrides the file.

Examples:
  weir serve --memory
  weir serve --nats nats://127.0.0.1:4222 --data node-1
  weir serve --listen 0.0.0.0:8175 --data /var/lib/weir
  WEIR_LOG_FORMAT=json weir serve --config /etc/weir/weir.toml)");
  return defineServer(subcommand, Mode::Plain);
}

Command defineDemo(CLI::App& subcommand) {
  subcommand.description("Serve a simulated city with running queries, to try the console");
  subcommand.footer(R"(It takes all flags of 'weir serve', and keeps nothing unless it is given --data.

Examples:
  weir demo
  weir demo --listen 127.0.0.1:9000 --data city-data)");
  Command command = defineServer(subcommand, Mode::Demo);
  for (CLI::Option* flag : subcommand.get_options()) {
    if (!flag->check_lname("help") && !flag->check_lname("listen") && !flag->check_lname("data")) flag->group("");
  }
  subcommand.get_option("--data")->option_text("DIR");
  return command;
}

}  // namespace weir
