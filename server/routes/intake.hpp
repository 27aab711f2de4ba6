#pragma once

#include <variant>

#include "server/routes/services.hpp"

namespace weir::server {

/// What came of one message.
using FeedOutcome = std::variant<FeedReceipt, std::exception_ptr>;

/// Runs on the engine's thread as part of each commit, and is told how many of the messages are then done with.
using Alongside = std::function<void(std::size_t)>;

/// Feeds messages that have no headers, in order, and ends once they are saved. It waits while the engine's queue is
/// full. An outcome of Overloaded or StorageError says that the message may be tried again; with `alongside`, none
/// after it has been fed. Only Stopping is thrown.
/// `topics` is empty, or has one for each message, which the stream's mapping sees as `?topic`.
Task<std::vector<FeedOutcome>> feedMessages(Services& services, std::string stream, std::vector<std::string> messages,
                                            Alongside alongside = {}, std::vector<std::string> topics = {});

}  // namespace weir::server
