#pragma once

#include <functional>
#include <stdexcept>

namespace CLI {
class App;
}

namespace weir {

/// A mistake on the command line or in the settings: exit code 2. An InputError, or any other failure, gives 1.
class UsageError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Runs a command whose flags have been parsed, and returns its exit code.
using Command = std::function<int()>;

// Each declares its description and flags on its subcommand.
Command defineServe(CLI::App& subcommand);
Command defineDemo(CLI::App& subcommand);
Command defineRun(CLI::App& subcommand);
Command defineCheck(CLI::App& subcommand);
Command defineReplay(CLI::App& subcommand);
Command defineBackup(CLI::App& subcommand);
Command defineHealth(CLI::App& subcommand);

}  // namespace weir
