#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/stream/instant.hpp"

namespace weir::mapping {

/// A mapping as its user wrote it. It has either a template or a context.
struct Settings {
  std::string templateText;
  std::string context;  ///< As JSON.

  std::string time = "time";  ///< The field that holds the time; empty for none.
  bool needsTime = false;     ///< The user has named that field, so every record must have it.
  std::optional<Duration> timeUnit;

  std::vector<std::string> columns;  ///< For CSV without a header.
  std::optional<char> separator;
  std::optional<char> decimalMark;
  std::optional<char> firstInDate;  ///< `d` or `m`
};

/// Reads a JSON object. Throws InputError.
Settings readSettings(std::string_view json);

}  // namespace weir::mapping
