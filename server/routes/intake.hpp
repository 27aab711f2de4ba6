#pragma once

#include "server/routes/services.hpp"

namespace weir::server {

/// A connector's bookmark, if it has one, once so many of the messages are done with.
using BookmarkAfter = std::function<std::optional<Registry::Update>(std::size_t)>;

/// Feeds messages that have no headers, in order, and ends once they are saved. It waits while the engine's queue is
/// full. An outcome of Overloaded, Unavailable or StorageError says that the message may be tried again; with
/// `bookmarkAfter`, which is for connectors, none after it has been fed. Only Stopping is thrown.
/// `topics` is empty, or has one for each message, which the stream's mapping sees as `?topic`.
Task<std::vector<FeedOutcome>> feedMessages(Services& services, std::string stream, std::vector<std::string> messages,
                                            BookmarkAfter bookmarkAfter = {}, std::vector<std::string> topics = {});

}  // namespace weir::server
