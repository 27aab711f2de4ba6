#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "engine/rdf/block_builder.hpp"
#include "engine/stream/message.hpp"

namespace weir {

/// Turns the blocks of a long document, in which each element's statements stand together, into messages of whole
/// elements. A run of statements that are in one named graph, or are about its name, is one element. A run of other
/// default-graph statements is an unnamed one. Where the blocks were cut makes no difference to the elements.
class ElementSplitter {
public:
  explicit ElementSplitter(std::function<void(Message&&)> sink);

  /// Hands over the elements that the block completes. The last one waits, since it may go on in the next block.
  void push(Statements&& block);

  /// Hands over the last element.
  void finish();

private:
  /// How many of the waiting statements and the block's, taken together, belong to finished elements.
  std::size_t findCut(std::span<const Statement> block);
  void carry(std::span<const Statement> statements);

  std::function<void(Message&&)> sink_;
  BlockBuilder waiting_;  // A copy, so that it keeps no block alive.
  bool waitingIsNamed_ = false;
};

}  // namespace weir
