#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "config/settings.hpp"

namespace weir::config {

/// Reads the values whose syntax belongs to the query language. Each throws std::runtime_error with the cause.
struct ValueReaders {
  std::function<Duration(std::string_view)> duration;
  std::function<std::string(std::string_view)> iri;
};

struct Setting {
  std::string_view key;          ///< In the file. The flag and the variable derive from it.
  std::string_view placeholder;  ///< Such as SIZE. Empty for a switch.
  std::string_view byDefault;
  std::string_view help;
  std::function<void(Settings&, std::string_view, const ValueReaders&)> assign;
  /// The flag of a map or list, which gives one entry and may be repeated. `assign` gets the entries one to a line.
  std::string_view entryFlag;

  [[nodiscard]] bool isMap() const { return !entryFlag.empty(); }
  [[nodiscard]] std::string flag() const;
  [[nodiscard]] std::string variable() const;
};

const std::vector<Setting>& settingsTable();

}  // namespace weir::config
