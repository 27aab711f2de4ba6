#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/stream/instant.hpp"

namespace weir::server {

/// Throws InputError at a % without two hexadecimal digits.
std::string percentDecode(std::string_view text);

/// Encodes all but RFC 3986's unreserved characters.
std::string percentEncode(std::string_view text);

/// A request's target, still encoded.
struct Target {
  std::string_view path;
  std::string_view query;
};

Target splitTarget(std::string_view target);

/// The fields of a query string or a form. The readers throw InputError, naming the parameter, for a value that is
/// bad or repeated.
class Parameters {
public:
  void add(std::string_view encoded);
  void refuseAllBut(std::span<const std::string_view> known) const;

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> choice(std::string_view name,
                                                  std::span<const std::string_view> choices) const;
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view name) const;
  [[nodiscard]] std::optional<Instant> instant(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> iri(std::string_view name) const;

  /// For a parameter that may be repeated. Empty values, which forms send for blank fields, are left out.
  [[nodiscard]] std::vector<std::string> iris(std::string_view name) const;

  /// The name alone means true, and its absence false.
  [[nodiscard]] bool flag(std::string_view name) const;

private:
  struct Field {
    std::string name;
    std::string encodedValue;
  };

  [[nodiscard]] const Field* find(std::string_view name) const;

  std::vector<Field> fields_;
};

/// Reads a whole number from 0. `what` names its place in the InputError.
std::uint64_t readNumber(std::string_view text, std::string_view what);

}  // namespace weir::server
