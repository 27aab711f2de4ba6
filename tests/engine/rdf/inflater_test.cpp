#include "engine/rdf/inflater.hpp"

#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

namespace weir::testing {
namespace {

using namespace std::string_view_literals;

/// What `gzip -n` makes of "ab" 300 times.
constexpr std::string_view packed =
    "\x1F\x8B\x08\x00\x00\x00\x00\x00\x00\x03\x4B\x4C\x4A\x1C\x85\xA3\x90\xEA\x10\x00"
    "\xF3\xF0\xF5\x24\x58\x02\x00\x00"sv;

std::string unpacked(std::string_view bytes, std::size_t pieceSize) {
  return outcome([&] { return Inflater(Compression::Gzip, "").readPast(10'000, inPieces(bytes, pieceSize)); });
}

}  // namespace

TEST_CASE("gzip is unpacked across members and pieces") {
  for (const std::size_t pieceSize : {1, 7, 1000}) {
    CHECK(unpacked(repeated(packed, 3) + std::string(9, '\0'), pieceSize) == repeated("ab", 900));
    CHECK(unpacked(std::string(packed) + "more", pieceSize) == "0:0 the gzip data has other bytes after its end");
  }
}

TEST_CASE("gzip that is cut anywhere, or damaged, is an error") {
  const std::string two = repeated(packed, 2);
  for (std::size_t size = 0; size < two.size(); ++size) {
    if (size != packed.size()) CHECK(unpacked(two.substr(0, size), 5) == "0:0 the gzip data is cut short");
  }
  std::string damaged(packed);
  ++damaged[damaged.size() - 6];
  CHECK(unpacked(damaged, 5) == "0:0 the gzip data is not valid: incorrect data check");
}

TEST_CASE("unpacking stops just past the limit") {
  CHECK(inflateWithin(600, Compression::Gzip, std::string(packed)) == repeated("ab", 300));
  CHECK_FALSE(inflateWithin(599, Compression::Gzip, std::string(packed)));
  CHECK_FALSE(inflateWithin(700, Compression::Gzip, repeated(packed, 2) + "never reached"));
}

}  // namespace weir::testing
