#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/rdf/statement.hpp"

namespace weir {

/// Collects one block of statements after another, each with the memory that its terms point into.
class BlockBuilder {
public:
  std::vector<Statement>& list() { return block_.list; }

  [[nodiscard]] bool empty() const { return block_.list.empty() && block_.warnings.empty(); }

  /// Copies a key into the block.
  TermView keep(std::string_view key);

  /// Lets the block's terms point into `bytes` more of the memory.
  void share(const std::shared_ptr<const void>& memory, std::size_t bytes);

  void warn(std::string warning) { block_.warnings.push_back(std::move(warning)); }

  /// Changes with each block, so that a kept term is known to be the current block's. Never 0.
  [[nodiscard]] std::uint64_t number() const { return number_; }

  /// Ends the block and starts the next.
  Statements take();

private:
  Statements block_;
  std::uint64_t number_ = 1;
  const void* lastShared_ = nullptr;
  std::shared_ptr<const void> chunk_;  // Small blocks share one, each writing only past what the others hold.
  std::span<char> free_;
  std::size_t chunkSize_ = 256;
  bool blockHasChunk_ = false;
};

}  // namespace weir
