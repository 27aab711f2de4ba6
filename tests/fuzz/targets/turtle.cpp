// Turtle, TriG, N-Triples and N-Quads, with the recognition of syntaxes, encodings and gzip.

#include "engine/rdf/inflater.hpp"
#include "tests/fuzz/document.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/pieces.hpp"

namespace weir::fuzz {
namespace {

constexpr std::size_t largestUnpacked = 1 << 16;

std::optional<std::string> unpack(std::string_view bytes, std::size_t pieceSize) {
  const auto whole =
      unlessRefused([&] { return inflateWithin(largestUnpacked, Compression::Gzip, std::string(bytes)); });
  if (whole && !*whole) return std::nullopt;
  auto pieces = unlessRefused(
      [&] { return Inflater(Compression::Gzip, {}).readPast(largestUnpacked, testing::inPieces(bytes, pieceSize)); });
  if (!whole && pieces && pieces->size() > largestUnpacked) return std::nullopt;  // It stopped short of the damage.
  require(whole.value_or(std::nullopt) == pieces, "gzip gives the same whole as in pieces");
  return pieces;
}

void run(std::string_view input) {
  using enum RdfSyntax;
  Choices choices(input);
  ReadOptions options;
  options.syntax = choices.among<std::optional<RdfSyntax>>({std::nullopt, Turtle, TriG, NTriples, NQuads});
  options.base = choices.among({"", "http://example.org/a/b?c#d"});
  const auto pieceSize = choices.among<std::size_t>({7, 1, 100});
  options.charset = choices.among({"", "utf-8", "windows-1252", "utf-16", "Shift_JIS", "utf-32be", "ISO-2022-JP"});
  if (!input.starts_with(gzipSignature)) return checkDocument(input, options, pieceSize);
  if (const auto text = unpack(input, pieceSize)) checkDocument(*text, options, pieceSize);
}

}  // namespace
}  // namespace weir::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  weir::fuzz::run(weir::fuzz::textOf(data, size));
  return 0;
}
