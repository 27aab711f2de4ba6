#include "engine/mapping/field_names.hpp"

#include <algorithm>

#include "engine/rdf/characters.hpp"
#include "engine/value/unicode.hpp"

namespace weir::mapping {
namespace {

constexpr std::size_t mostRemembered = 1024;
constexpr std::size_t longestName = 512;

/// Its letters and digits, in lower case.
std::string folded(std::string_view name) {
  const std::string lower = unicode::toLower(name);
  std::string kept;
  for (std::string_view rest = lower; !rest.empty();) {
    const char32_t character = unicode::takeCharacter(rest);
    const char category = unicode::categoryOf(character).front();
    if (category == 'L' || category == 'M' || category == 'N') appendCharacter(kept, static_cast<int>(character));
  }
  return kept;
}

}  // namespace

std::size_t FieldNames::add(std::string_view name, bool isRequired) {
  auto found = std::ranges::find(fields_, name, &Entry::name);
  if (found == fields_.end()) found = fields_.insert(found, {std::string(name), folded(name)});
  found->isRequired |= isRequired;
  return static_cast<std::size_t>(found - fields_.begin());
}

std::size_t FieldNames::addAlike(std::string_view name, bool isRequired) {
  const auto alike = search(name);
  return add(alike ? std::string_view(fields_[alike->field].name) : name, isRequired);
}

std::optional<FieldNames::Match> FieldNames::match(std::string_view name) {
  if (name.size() > longestName) return std::nullopt;
  if (last_ != nullptr && last_->next != nullptr && last_->next->name == name) return (last_ = last_->next)->match;
  auto found = known_.find(name);
  if (found == known_.end()) {
    if (known_.size() == mostRemembered) {
      known_.clear();
      last_ = nullptr;
    }
    found = known_.emplace(name, Known{search(name)}).first;
    found->second.name = found->first;
  }
  if (last_ != nullptr) last_->next = &found->second;
  return (last_ = &found->second)->match;
}

std::optional<FieldNames::Match> FieldNames::search(std::string_view name) const {
  auto found = std::ranges::find(fields_, name, &Entry::name);
  const bool isExact = found != fields_.end();
  if (const std::string letters = isExact ? "" : folded(name); !letters.empty()) {
    found = std::ranges::find(fields_, letters, &Entry::folded);
  }
  if (found == fields_.end()) return std::nullopt;
  return Match{static_cast<std::size_t>(found - fields_.begin()), isExact};
}

}  // namespace weir::mapping
