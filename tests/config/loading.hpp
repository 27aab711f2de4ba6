#pragma once

#include "config/load.hpp"
#include "config/values.hpp"

namespace weir::config::test {

/// The real readers belong to the query language. These know whole hours, minutes, seconds and milliseconds.
inline ValueReaders simpleReaders() {
  const auto duration = [](std::string_view text) -> Duration {
    if (text.ends_with("ms")) return std::chrono::milliseconds(readCount(text.substr(0, text.size() - 2), 0, 1000));
    const int seconds = text.ends_with('h') ? 3600 : text.ends_with('m') ? 60 : 1;
    return std::chrono::seconds(seconds * readCount(text.substr(0, text.size() - 1), 0, 1000));
  };
  return {duration, [](std::string_view text) { return std::string(text); }};
}

inline Settings load(const Sources& sources) {
  return loadSettings(sources, simpleReaders()).settings;
}

inline std::string errorOf(const Sources& sources) {
  try {
    load(sources);
  } catch (const SettingError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace weir::config::test
