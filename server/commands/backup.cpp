#include "server/storage/backup.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "engine/report/terminal_text.hpp"
#include "server/commands/commands.hpp"
#include "server/commands/files/standard_output.hpp"
#include "server/commands/setting_sources.hpp"

namespace weir {

Command defineBackup(CLI::App& subcommand) {
  subcommand.description("Copy a server's data, also while it runs");
  subcommand.footer(
      "Examples:\n  weir backup /backups/monday --data /var/lib/weir\n  weir serve --data /backups/monday");
  const auto target = std::make_shared<std::string>();
  const auto sources = std::make_shared<config::Sources>();
  subcommand.add_option("TARGET", *target, "A new or empty folder, which becomes a data folder")
      ->required()
      ->type_name("DIR");
  subcommand
      .add_option_function<std::string>(
          "--data", [sources](const std::string& folder) { sources->flags["data"] = folder; },
          "The data folder, by default as for serve")
      ->option_text("DIR");
  subcommand
      .add_option_function<std::string>(
          "--config", [sources](const std::string& file) { sources->file = file; }, "The server's file of settings")
      ->option_text("FILE");
  return [target, sources] {
    const std::string data = loadWithEnvironment(*sources).settings.data;
    const std::uint64_t bytes = server::backUp(data, *target);
    writeStandardOutput(printable(fmt::format("copied {} to {}: {} bytes\n", data, *target, bytes), true));
    return 0;
  };
}

}  // namespace weir
