#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/rdf/block_builder.hpp"

namespace weir::jsonld {

/// What JSON-LD's rules have dropped from a text. Each cause is told once, and only the first few are.
class Warnings {
public:
  void add(std::uint64_t line, std::string cause);

  /// Tells of what it has not told of before.
  void report(BlockBuilder& output);

private:
  struct Warning {
    std::uint64_t line;
    std::string cause;
    std::size_t repeats = 0;
  };

  std::vector<Warning> listed_;
  std::size_t unlisted_ = 0;
  std::size_t listedTold_ = 0;
  std::size_t unlistedTold_ = 0;
};

}  // namespace weir::jsonld
