#include "engine/saved/terms.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace weir::saved {
namespace {

bool isKey(std::string_view key) {
  if (key.starts_with('<')) return key.ends_with('>');
  if (key.starts_with('_')) return key.starts_with("_:");
  const std::size_t quote = key.rfind('"');
  if (!key.starts_with('"') || quote == 0) return false;
  const std::string_view suffix = key.substr(quote + 1);
  return suffix.empty() || (suffix.ends_with('>') ? suffix.starts_with("^^<") : suffix.starts_with('@'));
}

}  // namespace

void TermWriter::write(TermView term) {
  const std::string_view key = term.key();
  if (key.empty()) return out_(0U);
  std::uint32_t& place = recent_[XXH3_64bits(key.data(), key.size()) % recent_.size()];
  if (place != 0 && written_[place - 1] == key) return out_((written_.size() - place) * 2 + 1);
  written_.push_back(key);
  place = static_cast<std::uint32_t>(written_.size());
  out_(key.size() * 2);
  out_.raw(key);
}

TermView TermReader::read() {
  const std::uint64_t tag = in_.number();
  if (tag == 0) return {};
  if (tag % 2 == 1) {
    requireIntact(tag / 2 < written_.size(), "a record repeats a term that it does not have");
    return written_[written_.size() - 1 - tag / 2];
  }
  const std::string_view key = in_.raw(tag / 2);
  requireIntact(isKey(key), "a record has a malformed term");
  return written_.emplace_back(key);
}

TermView TermReader::readBound() {
  const TermView term = read();
  requireIntact(static_cast<bool>(term), "a record lacks a term");
  return term;
}

}  // namespace weir::saved
