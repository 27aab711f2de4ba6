#include "config/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "config/suggest.hpp"

namespace weir::config {
namespace {

struct Unit {
  std::string_view name;
  std::size_t bytes;
};

constexpr std::size_t kibi = 1024;
constexpr std::array binaryUnits{Unit{"GiB", kibi << 20}, Unit{"MiB", kibi << 10}, Unit{"KiB", kibi}};
constexpr std::array units{
    Unit{"", 1},
    Unit{"b", 1},
    Unit{"kb", 1'000},
    Unit{"mb", 1'000'000},
    Unit{"k", kibi},
    Unit{"m", kibi << 10},
    Unit{"g", kibi << 20},
    Unit{"gb", 1'000'000'000},
    Unit{"kib", kibi},
    Unit{"mib", kibi << 10},
    Unit{"gib", kibi << 20},
};

std::string lowerCaseWithoutSpaces(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c != ' ') result += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return result;
}

/// Takes the digits off the front of `text`. A number too large for the type reads as its largest value.
std::optional<std::size_t> takeNumber(std::string_view& text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc::invalid_argument) return std::nullopt;
  text = {end, text.end()};
  return error == std::errc{} ? number : std::numeric_limits<std::size_t>::max();
}

}  // namespace

std::size_t readCount(std::string_view text, std::size_t least, std::size_t most) {
  std::string_view rest = text;
  const auto number = takeNumber(rest);
  if (!number || !rest.empty() || *number < least || *number > most) {
    throw SettingError(fmt::format("'{}' is not a whole number from {} to {}", text, least, most));
  }
  return *number;
}

std::size_t readSize(std::string_view text, std::size_t least, std::size_t most) {
  std::string_view rest = text;
  const auto number = takeNumber(rest);
  const auto* unit = std::ranges::find(units, lowerCaseWithoutSpaces(rest), &Unit::name);
  if (!number || unit == units.end()) {
    throw SettingError(fmt::format("'{}' is not a size; write a whole number and a unit, such as 64MiB", text));
  }
  if (*number > most / unit->bytes || *number * unit->bytes < least) {
    throw SettingError(fmt::format("'{}' is not from {} to {}", text, formatSize(least), formatSize(most)));
  }
  return *number * unit->bytes;
}

std::string formatSize(std::size_t bytes) {
  for (const Unit& unit : binaryUnits) {
    if (bytes != 0 && bytes % unit.bytes == 0) return fmt::format("{}{}", bytes / unit.bytes, unit.name);
  }
  return fmt::format("{}B", bytes);
}

bool readBoolean(std::string_view text) {
  const std::string word = lowerCaseWithoutSpaces(text);
  if (word == "true" || word == "1" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "0" || word == "no" || word == "off") return false;
  throw SettingError(fmt::format("'{}' is neither true nor false", text));
}

std::string readChoice(std::string_view text, std::initializer_list<std::string_view> choices) {
  std::string word = lowerCaseWithoutSpaces(text);
  if (std::ranges::find(choices, word) != choices.end()) return word;
  throw SettingError(fmt::format("'{}' is not a choice; {}", text, adviceFor(text, choices)));
}

Address readAddress(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  std::string_view host = text.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (colon == std::string_view::npos || host.empty() ||
      host.find_first_of(bracketed ? "[]/ " : "[]/ :") != std::string_view::npos) {
    throw SettingError(
        fmt::format("'{}' is not HOST:PORT, such as 127.0.0.1:8175, localhost:8175 or [::1]:8175", text));
  }
  const std::size_t port = readCount(text.substr(colon + 1), 0, std::numeric_limits<std::uint16_t>::max());
  return {std::string(host), static_cast<std::uint16_t>(port)};
}

std::string formatAddress(const Address& address) {
  if (address.host.find(':') != std::string::npos) return fmt::format("[{}]:{}", address.host, address.port);
  return fmt::format("{}:{}", address.host, address.port);
}

ContextFile readContextFile(std::string_view text) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string_view::npos || equals == 0 || equals + 1 == text.size()) {
    throw SettingError("'" + std::string(text) + "' is not URL=FILE");
  }
  return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))};
}

}  // namespace weir::config
