#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace weir::mapping {

/// Which of two ways a document writes something, such as its decimal mark. A value that can be read both ways is
/// read in one, and the document's other values must then bear that out.
class Convention {
public:
  struct Example {
    std::string text;
    std::uint64_t line = 0;
  };

  /// Notes a value that can be read only in this way.
  void show(char way) {
    if (shown_.find(way) == std::string::npos) shown_ += way;
  }

  /// The way in which to read a value that allows both. `likely` is taken for want of evidence, and stands by itself
  /// unless it `needsProof`.
  char assume(char likely, bool needsProof, std::string_view text, std::uint64_t line);

  /// A value whose reading the document has contradicted, or has failed to prove. Null if there is none.
  [[nodiscard]] const Example* doubt() const;

private:
  std::string shown_;
  std::optional<char> assumed_;
  bool needsProof_ = false;
  Example example_;
};

}  // namespace weir::mapping
