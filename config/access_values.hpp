#pragma once

// Readers of the settings that decide who is let in. Each throws SettingError with the cause, and never quotes a token.
// The entries of a list are separated by commas or line breaks.

#include <string>
#include <string_view>
#include <vector>

namespace weir::config {

/// Whether the text is not empty, and has only ASCII letters, digits and the others.
bool isAlphanumericOr(std::string_view others, std::string_view text);

/// An empty entry is read like any other, so a shell variable that was not set does not pass for an empty list.
std::vector<std::string> readList(std::string_view text, std::string (*readEntry)(std::string_view));

/// Whether the text can stand in an Authorization header (RFC 6750 §2.1).
bool hasTokenSyntax(std::string_view text);

/// A token that is also long enough.
std::string readToken(std::string_view text);
std::vector<std::string> readTokenList(std::string_view text);

/// As a browser writes it: in lower case, and without its scheme's default port.
std::string canonicalOrigin(std::string_view text);

/// Each is `*`, `null` or a canonical SCHEME://HOST[:PORT].
std::vector<std::string> readOriginList(std::string_view text);

/// The host of HOST[:PORT], in lower case and without a final dot. IPv6 loses its brackets. Empty if the text is
/// anything else.
std::string hostOf(std::string_view authority);

/// Each is `*`, or as `hostOf` gives it.
std::vector<std::string> readHostList(std::string_view text);

/// Each is `auto`, `loopback`, or a URL that allows all under it.
std::vector<std::string> readUrlList(std::string_view text);

}  // namespace weir::config
