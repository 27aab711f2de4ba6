#include "server/routes/warnings.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr std::size_t longestInHeader = 300;
constexpr std::size_t headerBytes = 2048;

std::string asciiJson(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

}  // namespace

std::vector<std::string> describe(std::span<const ast::Warning> warnings) {
  std::vector<std::string> texts;
  for (const ast::Warning& warning : warnings) texts.push_back(InputError(warning.text, warning.position).describe());
  return texts;
}

Response changeResponse(Status status, const std::vector<std::string>& warnings) {
  if (warnings.empty()) return emptyResponse(status);
  nlohmann::json json;
  json["warnings"] = warnings;
  return jsonResponse(json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace),
                      status == Status::NoContent ? Status::Ok : status);
}

void addWarningHeader(Response& response, const std::vector<std::string>& warnings) {
  if (warnings.empty()) return;
  std::string list = asciiJson(shortened(warnings.front(), longestInHeader));
  for (std::size_t index = 1; index < warnings.size(); ++index) {
    const std::string next = asciiJson(shortened(warnings[index], longestInHeader));
    if (list.size() + next.size() > headerBytes) {
      list += fmt::format(R"(,"and {} more")", warnings.size() - index);
      break;
    }
    list += ',' + next;
  }
  response.headers.push_back({"Weir-Warnings", '[' + list + ']'});
}

}  // namespace weir::server
