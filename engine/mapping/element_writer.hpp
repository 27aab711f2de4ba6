#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "engine/rdf/block_builder.hpp"
#include "engine/rdf/json/term_keeper.hpp"
#include "engine/rdf/json/warnings.hpp"
#include "engine/stream/instant.hpp"

namespace weir::mapping {

/// Makes the elements of one document, each a graph with a blank name and its time.
class ElementWriter {
public:
  ElementWriter(BlockBuilder& blocks, std::size_t maxBytes) : blocks_(blocks), terms_(blocks), maxBytes_(maxBytes) {}

  [[nodiscard]] BlockBuilder& blocks() const { return blocks_; }
  TermKeeper& terms() { return terms_; }
  jsonld::Warnings& warnings() { return warnings_; }

  /// The statements that are added to the block from now on are the element's.
  void begin(std::uint64_t line, std::optional<Instant> time);

  /// Puts them in the element's graph. Without any there is no element. Throws InputError past the limit on bytes.
  void end();

  /// Once the first records show how many statements the bytes that are left will give, makes room for those.
  void reserveFor(std::size_t bytesRead, std::size_t bytesLeft);

private:
  BlockBuilder& blocks_;
  TermKeeper terms_;
  jsonld::Warnings warnings_;
  std::size_t maxBytes_;
  std::size_t bytes_ = 0;
  std::uint64_t elements_ = 0;
  bool hasReserved_ = false;
  TermView name_;
  std::size_t start_ = 0;  ///< In the block's list.
  std::size_t firstTriple_ = 0;
  std::string key_;
};

}  // namespace weir::mapping
