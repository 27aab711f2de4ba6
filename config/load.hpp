#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "config/table.hpp"

namespace weir::config {

struct Sources {
  std::map<std::string, std::string> flags;        ///< Values by the setting's key.
  std::map<std::string, std::string> environment;  ///< Values by the variable's name.
  std::optional<std::string> file;                 ///< With none, the one that WEIR_CONFIG names, if any.
};

struct Loaded {
  Settings settings;
  std::vector<std::string> warnings;
};

/// Flags override variables, which override the file, which overrides the defaults. Throws SettingError.
Loaded loadSettings(const Sources& sources, const ValueReaders& readers);

}  // namespace weir::config
