#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "server/http/message.hpp"

namespace weir::server {

/// The value after `; name=` in a header field; empty if there is none. `name` is in lower case.
std::string parameterIn(std::string_view field, std::string_view name);

struct ContentType {
  std::string mediaType;  ///< In lower case; empty if none was given.
  std::string charset;

  /// Whether it is what clients send when told nothing, so that the body must speak for itself.
  [[nodiscard]] bool isVague() const;
};

ContentType contentTypeOf(const Request& request);

/// An Accept header (RFC 9110 §12.5.1). A request without one accepts everything.
class Accept {
public:
  explicit Accept(const Request& request);

  /// Orders media types by weight, and then by how exactly the header names them.
  struct Preference {
    double weight = 0;   ///< 0 if it is not acceptable.
    int exactness = -1;  ///< 0 for */*, 1 for type/*, 2 for the type itself.

    auto operator<=>(const Preference&) const = default;
  };

  [[nodiscard]] Preference preferenceFor(std::string_view mediaType) const;

  /// Whether the header asks for the type itself, not through a wildcard.
  [[nodiscard]] bool names(std::string_view mediaType) const;

private:
  struct Range {
    std::string pattern;
    double weight = 1;
  };

  std::vector<Range> ranges_;
};

}  // namespace weir::server
