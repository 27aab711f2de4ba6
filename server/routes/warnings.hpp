#pragma once

// How a reply tells of what was legal but probably unintended.

#include <span>
#include <string>
#include <vector>

#include "grammar/ast.hpp"
#include "server/http/message.hpp"

namespace weir::server {

/// Each with its line and column.
std::vector<std::string> describe(std::span<const ast::Warning> warnings);

/// The reply to a change of the static data: empty, or else the warnings as JSON, with 200 in place of 204.
Response changeResponse(Status status, const std::vector<std::string>& warnings);

/// For a reply whose body is taken. `Weir-Warnings` is a JSON array in ASCII, cut to a size that proxies pass on.
void addWarningHeader(Response& response, const std::vector<std::string>& warnings);

}  // namespace weir::server
