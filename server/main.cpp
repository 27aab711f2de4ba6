#include <CLI/CLI.hpp>
#include <csignal>
#include <exception>
#include <utility>
#include <vector>

#include "grammar/input_error.hpp"
#include "server/commands/commands.hpp"
#include "server/commands/files/diagnostics.hpp"
#include "server/commands/files/standard_output.hpp"

namespace {

using namespace weir;

constexpr int exitFailure = 1;
constexpr int exitUsage = 2;

constexpr const char* examples = R"(Examples:
  weir demo
  weir serve --listen 127.0.0.1:8175
  weir run flood.rq --graph stations.ttl --stream gauges=gauges.trig
  weir check flood.rq --explain
  weir replay gauges.trig http://127.0.0.1:8175/streams/gauges --speed 60
  weir backup /backups/monday

'weir COMMAND --help' tells more. Exit codes: 0 done, 1 a bad query or bad data, 2 bad usage.)";

int dispatch(int argc, char** argv) {
  CLI::App app("Weir runs continuous SPARQL queries on streams of RDF.", "weir");
  app.set_version_flag("--version", "weir " WEIR_VERSION);
  app.require_subcommand(0, 1);
  std::vector<std::pair<const CLI::App*, Command>> commands;
  for (const auto& [name, define] :
       {std::pair{"serve", &defineServe}, std::pair{"demo", &defineDemo}, std::pair{"run", &defineRun},
        std::pair{"check", &defineCheck}, std::pair{"replay", &defineReplay}, std::pair{"backup", &defineBackup},
        std::pair{"health", &defineHealth}}) {
    CLI::App* subcommand = app.add_subcommand(name);
    commands.emplace_back(subcommand, define(*subcommand));
  }
  app.footer(examples);  // Set last, since subcommands would inherit it.
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw UsageError(std::string(error.what()) + "\nRun with --help to see the commands and their flags.");
  }
  for (const auto& [subcommand, command] : commands) {
    if (subcommand->parsed()) return command();
  }
  printDiagnostic(app.help());
  return exitUsage;
}

}  // namespace

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);  // Writes fail with EPIPE instead.
  std::signal(SIGXFSZ, SIG_IGN);  // And with EFBIG.
  try {
    return dispatch(argc, argv);
  } catch (const OutputClosed&) {
    return 0;
  } catch (const UsageError& error) {
    printError(error.what());
    return exitUsage;
  } catch (const FileError& error) {
    printDiagnostic(error.what());
  } catch (const InputError& error) {
    printError(error.describe());
  } catch (const std::exception& error) {
    printError(error.what());
  }
  return exitFailure;
}
