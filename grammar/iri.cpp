#include "grammar/iri.hpp"

#include <algorithm>
#include <array>

namespace weir {
namespace {

constexpr auto none = std::string_view::npos;

/// Each part keeps its delimiter, so that an empty part differs from a missing one.
struct Parts {
  std::string_view scheme, authority, path, query, fragment;
};

std::string_view takeUntil(std::string_view& text, std::size_t end) {
  const std::string_view head = text.substr(0, end);
  text.remove_prefix(head.size());
  return head;
}

Parts split(std::string_view text) {
  Parts parts;
  if (isAbsoluteIri(text)) parts.scheme = takeUntil(text, text.find(':') + 1);
  if (text.starts_with("//")) parts.authority = takeUntil(text, text.find_first_of("/?#", 2));
  parts.path = takeUntil(text, text.find_first_of("?#"));
  parts.query = takeUntil(text, text.find('#'));
  parts.fragment = text;
  return parts;
}

// RFC 3986 §5.2.4
std::string removeDotSegments(std::string_view path) {
  std::string result;
  while (!path.empty()) {
    const std::string_view segment = takeUntil(path, path.find('/', 1));
    if (segment == "." || segment == "..") {
      if (!path.empty()) path.remove_prefix(1);
    } else if (segment == "/." || segment == "/..") {
      if (segment == "/..") result.erase(result.rfind('/') == none ? 0 : result.rfind('/'));
      if (path.empty()) result += '/';
    } else {
      result += segment;
    }
  }
  return result;
}

bool isLetter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

}  // namespace

bool isAbsoluteIri(std::string_view reference) {
  if (reference.empty() || !isLetter(reference.front())) return false;
  for (const char c : reference) {
    if (c == ':') return true;
    if (!isLetter(c) && (c < '0' || c > '9') && c != '+' && c != '-' && c != '.') return false;
  }
  return false;
}

bool hasOnlyIriCharacters(std::string_view text) {
  static constexpr auto allowed = [] {
    std::array<bool, 256> table{};
    for (std::size_t byte = ' ' + 1; byte < table.size(); ++byte) {
      table[byte] = std::string_view("<>\"{}|^`\\").find(static_cast<char>(byte)) == none;
    }
    return table;
  }();
  return std::ranges::all_of(text, [](char c) { return allowed[static_cast<unsigned char>(c)]; });
}

std::string resolveIri(std::string_view base, std::string_view reference) {
  if (base.empty() || isAbsoluteIri(reference)) return std::string(reference);
  const Parts from = split(base);
  const Parts to = split(reference);
  std::string result(from.scheme);
  result += to.authority.empty() ? from.authority : to.authority;
  std::string_view query = to.query;
  if (!to.authority.empty() || to.path.starts_with('/')) {
    result += removeDotSegments(to.path);
  } else if (to.path.empty()) {
    result += from.path;
    if (query.empty()) query = from.query;
  } else {
    std::string merged(from.path.substr(0, from.path.rfind('/') + 1));
    if (merged.empty() && !from.authority.empty()) merged = "/";
    result += removeDotSegments(merged.append(to.path));
  }
  return result.append(query).append(to.fragment);
}

}  // namespace weir
