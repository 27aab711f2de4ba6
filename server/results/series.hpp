#pragma once

// How one Weir follows another with no gap and no repeat. Sequence numbers start again when a stream or query is made
// anew, or a server loses its data, so a position also names the series of numbers that it belongs to.

#include <cstdint>
#include <string>
#include <string_view>

namespace weir::server {

class Registry;

/// A WebSocket handshake with the first header is answered with the second, which says where the messages start.
inline constexpr const char* resumeHeader = "Weir-Resume";
inline constexpr const char* positionHeader = "Weir-Position";

struct SeriesPosition {
  std::string series;  ///< Empty for a follower that has no position yet.
  std::uint64_t after = 0;
};

std::string formatPosition(const SeriesPosition& position);

/// Throws InputError.
SeriesPosition readPosition(std::string_view text);

/// 16 hexadecimal digits.
std::string randomId();

// These are for the engine's thread. A series holds once the next commit is made.

std::string seriesOfStream(Registry& registry, const std::string& stream);
void forgetSeriesOfStream(Registry& registry, const std::string& stream);

/// A query's series is this and its number.
std::string seriesPrefixOfQueries(Registry& registry);

}  // namespace weir::server
