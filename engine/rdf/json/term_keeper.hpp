#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/rdf/block_builder.hpp"

namespace weir {

/// Makes the terms of one JSON text in a block's memory. IRIs and tags must have been checked.
class TermKeeper {
public:
  explicit TermKeeper(BlockBuilder& output) : output_(output) {}

  TermView iri(std::string_view iri);
  TermView literal(std::string_view text, std::string_view datatype);
  TermView tagged(std::string_view text, std::string_view language);

  /// JSON allows any label, so what N-Triples does not allow is escaped.
  TermView blank(std::string_view label);

  /// Differs from every other blank node.
  TermView newBlank();

private:
  BlockBuilder& output_;
  std::string key_;
  std::uint64_t newBlanks_ = 0;
};

/// The general form of BCP 47: letters, then subtags of letters and digits, each of one to eight.
bool isLanguageTag(std::string_view tag);

}  // namespace weir
