#include "server/routes/stream_edit.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "config/suggest.hpp"
#include "grammar/parse.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

using Json = nlohmann::json;
using Value = std::optional<std::string>;

constexpr auto members =
    std::to_array<std::string_view>({"clock", "timePredicate", "lateness", "idle", "maxAhead", "retention", "mapping"});
constexpr int deepestMapping = 64;
constexpr auto clocks = std::to_array<std::string_view>({"event", "arrival"});

Position positionOf(std::string_view text, std::size_t offset) {
  Position position{1, 1};
  for (const char c : text.substr(0, offset)) {
    if (c == '\n') {
      position = {position.line + 1, 1};
    } else if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80U) {
      ++position.column;
    }
  }
  return position;
}

/// The library's message, without its code and its own account of the place.
std::string causeOf(const Json::exception& error) {
  const std::string_view message = error.what();
  const std::size_t dash = message.find(" - ");
  return shortened(message.substr(dash == std::string_view::npos ? message.find("] ") + 2 : dash + 3), 200);
}

void requireKnown(const std::string& name) {
  if (std::ranges::find(members, name) != members.end()) return;
  throw InputError("unknown setting " + quote(name) + "; " + config::adviceFor(name, members));
}

Json parseObject(std::string_view text) {
  // Refusing nesting as it is met also keeps deep input from the library's recursive copy.
  const auto refuseNesting = [member = std::string()](int depth, Json::parse_event_t event,
                                                      const Json& parsed) mutable {
    if (event == Json::parse_event_t::key && depth == 1) member = parsed.get<std::string>();
    if (event == Json::parse_event_t::array_start || (event == Json::parse_event_t::object_start && depth > 0)) {
      if (depth == 0) throw InputError("the settings must be a JSON object");
      if (member != "mapping") {
        requireKnown(member);
        throw InputError("the settings must be one JSON object, whose values other than 'mapping' are strings or null");
      }
      if (depth > deepestMapping) throw InputError("the setting 'mapping' is nested too deep");
    }
    if (event == Json::parse_event_t::value && depth == 0) throw InputError("the settings must be a JSON object");
    return true;
  };
  try {
    return Json::parse(text, refuseNesting);
  } catch (const Json::parse_error& error) {
    const Position position = positionOf(text, error.byte - 1);
    throw InputError("the settings are not valid JSON: " + causeOf(error), position, excerptAt(text, position));
  } catch (const Json::exception& error) {
    throw InputError("the settings are not valid JSON: " + causeOf(error));
  }
}

template <typename Member>
SettingsEdit assign(Member StreamSettings::* member, std::type_identity_t<Member> value) {
  return [member, value = std::move(value)](StreamSettings& settings) { settings.*member = value; };
}

std::optional<Clock> clockOf(const Value& value) {
  if (!value || *value == "auto") return std::nullopt;
  if (*value == "event") return Clock::Event;
  if (*value == "arrival") return Clock::Arrival;
  throw InputError(quote(*value) + " is not a clock; " + config::adviceFor(*value, clocks));
}

SettingsEdit editOf(std::string_view name, const Json& json, const config::ValueReaders& readers) {
  if (!json.is_string() && !json.is_null()) {
    throw InputError("expected a string or null; a duration has a unit, as in \"500ms\"");
  }
  const Value value = json.is_null() || json == "none" ? Value() : json.get<std::string>();
  if (name == "clock") return assign(&StreamSettings::clock, clockOf(value));
  if (name == "timePredicate") return assign(&StreamSettings::timePredicate, value ? readers.iri(*value) : "");
  const auto duration = value ? std::optional(readers.duration(*value)) : std::nullopt;
  if (name == "lateness") return assign(&StreamSettings::lateness, duration.value_or(Duration{}));
  if (name == "idle") return assign(&StreamSettings::idle, duration);
  if (name == "maxAhead") return assign(&StreamSettings::maxAhead, duration);
  return assign(&StreamSettings::retention, duration);
}

}  // namespace

StreamEdit readStreamEdit(std::string_view text, const config::ValueReaders& readers) {
  const Json object = trimmed(text).empty() ? Json::object() : parseObject(text);
  std::vector<SettingsEdit> edits;
  std::optional<std::string> mapping;
  for (const auto& [name, value] : object.items()) {
    requireKnown(name);
    if (name == "mapping") {
      mapping =
          value.is_null() || value == "none" ? "" : (value.is_string() ? Json{{"template", value}} : value).dump();
      continue;
    }
    try {
      edits.push_back(editOf(name, value, readers));
    } catch (const InputError& error) {
      throw InputError("the setting " + quote(name) + ": " + error.what());
    }
  }
  auto editAll = [edits = std::move(edits)](StreamSettings& settings) {
    for (const SettingsEdit& edit : edits) edit(settings);
  };
  return {std::move(editAll), std::move(mapping)};
}

}  // namespace weir::server
