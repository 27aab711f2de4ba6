#include "server/connectors/members.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "config/suggest.hpp"
#include "grammar/input_error.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

using Json = nlohmann::json;

/// The most that MQTT can carry in one string.
constexpr std::size_t longestText = 65535;

[[noreturn]] void refuse(const std::string& name, const std::string& cause) {
  throw InputError("the setting " + quote(name) + ' ' + cause);
}

Json parseFlatObject(const std::string& text) {
  const auto refuseOthers = [](int depth, Json::parse_event_t event, const Json&) {
    using enum Json::parse_event_t;
    if (event == array_start || (event == object_start && depth > 0) || (event == value && depth == 0)) {
      throw InputError("the settings must be one JSON object, with no array or object inside");
    }
    return true;
  };
  // The library's own message would quote the text.
  try {
    return Json::parse(text, refuseOthers);
  } catch (const Json::parse_error& error) {
    const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
    const auto startsCharacter = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; };
    const auto column = std::ranges::count_if(before.substr(before.rfind('\n') + 1), startsCharacter);
    throw InputError(
        "the settings are not valid JSON",
        {static_cast<std::uint64_t>(std::ranges::count(before, '\n') + 1), static_cast<std::uint64_t>(column + 1)});
  } catch (const Json::exception&) {
    throw InputError("the settings are not valid JSON: a number is too large");
  }
}

}  // namespace

Members::Members(const std::string& json) {
  const Json object = parseFlatObject(json);
  for (const auto& [name, value] : object.items()) {
    if (value.is_number()) values_[name];
    if (value.is_boolean()) values_[name] = value.get<bool>();
    if (value.is_string()) values_[name] = value.get<std::string>();
  }
  json_ = object.dump();
}

std::string Members::jsonOf(std::string_view name, std::string_view value) {
  if (!isPrintable(value)) refuse(std::string(name), "must be UTF-8 without control characters");
  return Json{{name, value}}.dump();
}

void Members::refuseAllBut(const std::vector<std::string_view>& known) const {
  for (const auto& [name, value] : values_) {
    if (std::ranges::find(known, name) != known.end()) continue;
    throw InputError(
        fmt::format("with this URL there is no setting {}; {}", quote(name), config::adviceFor(name, known)));
  }
}

void Members::refuseFiles() const {
  for (const auto& [name, value] : values_) {
    if (!name.ends_with("File")) continue;
    throw HttpError(Status::Forbidden,
                    "the setting " + quote(name) + " names a file, which only the configuration file may do");
  }
}

std::string Members::text(const std::string& name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) return {};
  const auto* value = std::get_if<std::string>(&found->second);
  if (!value) refuse(name, "must be a string");
  if (!isPrintable(*value)) refuse(name, "cannot hold control characters");
  if (value->size() > longestText) refuse(name, fmt::format("is longer than {} bytes", longestText));
  return *value;
}

std::string Members::required(const std::string& name) const {
  std::string value = text(name);
  if (value.empty()) refuse(name, "is missing");
  return value;
}

std::string Members::choice(const std::string& name, const std::vector<std::string_view>& choices) const {
  std::string value = text(name);
  if (!value.empty() && std::ranges::find(choices, value) == choices.end()) {
    refuse(name, fmt::format("cannot be {}; {}", quote(value), config::adviceFor(value, choices)));
  }
  return value;
}

bool Members::flag(const std::string& name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) return false;
  if (!std::holds_alternative<bool>(found->second)) refuse(name, "must be true or false");
  return std::get<bool>(found->second);
}

std::string Members::file(const std::string& name) const {
  std::string path = text(name);
  if (!path.empty() && !std::ifstream(path)) refuse(name, "names " + quote(path) + ", which cannot be read");
  return path;
}

std::string Members::secret(const std::string& name) const {
  const std::string path = file(name + "File");
  if (path.empty()) return text(name);
  if (!text(name).empty()) refuse(name, "cannot be given together with " + quote(name + "File"));
  std::string line;
  std::ifstream lines(path);
  std::getline(lines, line);
  if (line.ends_with('\r')) line.pop_back();
  if (line.empty() || !isPrintable(line)) refuse(name + "File", "names a file whose first line is no " + name);
  return line;
}

}  // namespace weir::server
