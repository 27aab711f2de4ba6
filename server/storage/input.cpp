#include "server/storage/input.hpp"

namespace weir::server {
namespace {

FeedOutcome feed(const Input& input, const Parsed& parsed, Instant now, Engine& engine) {
  if (!parsed.message) return parsed.error;
  try {
    return FeedReceipt{engine.feed(input.stream, parsed.message, {input.time}, now),
                       parsed.message->statements.warnings};
  } catch (const std::exception&) {
    return std::current_exception();
  }
}

}  // namespace

InputOutcome applyInput(const Input& input, Instant now, Engine& engine, IdempotencyKeys& keys, Registry& registry) {
  const std::optional<std::string>& key = input.idempotencyKey;
  if (auto first = key ? keys.recall(input.stream, *key) : std::nullopt) return {{*std::move(first)}, true};
  InputOutcome result;
  result.outcomes.reserve(input.messages.size());
  for (const Parsed& parsed : input.messages) {
    const auto* receipt = std::get_if<FeedReceipt>(&result.outcomes.emplace_back(feed(input, parsed, now, engine)));
    if (receipt && key) keys.remember(input.stream, *key, *receipt);
  }
  try {
    if (input.through) engine.complete(input.stream, *input.through, now);
  } catch (const std::exception&) {
    result.progressError = std::current_exception();
  }
  if (input.bookmark) registry.update(*input.bookmark);
  return result;
}

}  // namespace weir::server
