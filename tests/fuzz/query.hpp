#pragma once

#include "engine/engine.hpp"

namespace weir::fuzz {

inline constexpr Instant now(std::chrono::seconds(100));

/// Gives the action an engine with static data and the streams <s> and <t>, under a limit on work.
void withEngine(const std::function<void(Engine&)>& action);

/// Plans and answers the query, and registers it if it has windows.
void runQuery(const std::string& text, const ast::Query& query);

}  // namespace weir::fuzz
