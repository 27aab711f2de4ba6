#pragma once

#include <variant>

#include "server/routes/services.hpp"

namespace weir::server {

/// What came of one message.
using FeedOutcome = std::variant<FeedReceipt, std::exception_ptr>;

/// Feeds messages that have no headers, in order, and ends once they are saved. It waits while the engine's queue is
/// full. A message's own fault is an InputError or ConflictError; any other outcome says that it may be tried again.
/// Only Stopping is thrown. `alongside`, if set, runs on the engine's thread as part of the last messages' commit.
/// `topics` is empty, or has one for each message, which the stream's mapping sees as `?topic`.
Task<std::vector<FeedOutcome>> feedMessages(Services& services, std::string stream, std::vector<std::string> messages,
                                            std::function<void()> alongside = {}, std::vector<std::string> topics = {});

}  // namespace weir::server
