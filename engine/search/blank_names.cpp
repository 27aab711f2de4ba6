#include "engine/search/blank_names.hpp"

#include <fmt/core.h>

namespace weir::search {
namespace {

/// Each byte is escaped by itself, so escaped texts can be concatenated.
std::string escaped(std::string_view text) {
  std::string label;
  for (const char c : text) {
    const bool isPlain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    label += isPlain ? std::string(1, c) : fmt::format("-{:02x}", static_cast<unsigned char>(c));
  }
  return label;
}

}  // namespace

std::string BlankNames::ofQuery(std::string_view local) const {
  return prefix_ + "q_" + escaped(local);
}

std::string BlankNames::constructed(std::uint64_t context, std::uint64_t repeat) const {
  return fmt::format("{}c_{:016x}n{}", prefix_, context, repeat);
}

BlankNames::Name BlankNames::nameOf(TermView term) const {
  const std::string_view text = term.text();
  if (!term.isBlank()) return {"q", escaped(text)};
  const std::size_t gap = text.find('_', prefix_.size());
  if (!text.starts_with(prefix_) || gap == std::string_view::npos) return {"d", escaped(text)};
  return {std::string(text.substr(prefix_.size(), gap - prefix_.size())), std::string(text.substr(gap + 1))};
}

std::string BlankNames::concatenated(TermView first, TermView second) const {
  const Name left = nameOf(first);
  const Name right = nameOf(second);
  const std::string source = left.source + right.source;
  return fmt::format("{}{}_{}{}", prefix_, source == "qq" ? "q" : source, left.local, right.local);
}

}  // namespace weir::search
