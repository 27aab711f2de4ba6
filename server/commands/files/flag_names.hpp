#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace weir {

/// Reads the IRIs that flags give, in any way that the query could write them: in full, in angle brackets, relative
/// to the base, or with a prefix.
class FlagNames {
public:
  explicit FlagNames(std::string base, std::string_view queryText = {});

  /// A stream's or a graph's name. Throws UsageError.
  [[nodiscard]] std::string iri(std::string_view flag, std::string_view name) const;

  /// The value of --time-predicate, which may also use a well-known prefix. Empty stays empty.
  [[nodiscard]] std::string timePredicate(std::string_view name) const;

private:
  std::string base_;
  std::map<std::string, std::string, std::less<>> prefixes_;
};

/// Throws UsageError unless the value of --base is empty or an absolute IRI.
void requireValidBase(const std::string& base);

}  // namespace weir
