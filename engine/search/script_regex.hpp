#pragma once

#include <memory>
#include <optional>
#include <string_view>

namespace re2 {
class RE2;
}

namespace weir::search {

/// A regular expression of JavaScript, run by RE2 in linear time.
class ScriptRegex {
public:
  /// Takes the literal with its slashes and flags. Throws InputError, also for back-references and look-around.
  explicit ScriptRegex(std::string_view literal);

  /// What the first group matches, or else the whole expression; none if it does not match.
  [[nodiscard]] std::optional<std::string_view> find(std::string_view text) const;

private:
  std::shared_ptr<const re2::RE2> compiled_;
};

}  // namespace weir::search
