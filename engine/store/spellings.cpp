#include "engine/store/spellings.hpp"

#include <algorithm>

#include "engine/term/vocabulary.hpp"
#include "engine/value/value.hpp"

namespace weir {

std::string usualKeyOf(Term term) {
  if (term.datatype() == Datatype::NotLiteral) return std::string(term.view().key());
  const xsd::Value value(term);
  if (value.type() == xsd::Type::Integer) return literalKey(value.canonicalText(), vocabulary::xsdInteger);
  if (value.type() != xsd::Type::DateTime) return literalKey(term.text());
  const xsd::Moment utc{value.moment().utc(), 0};
  return utc.isValid() ? literalKey(utc.text(value.type()), vocabulary::xsdDateTime) : std::string(term.view().key());
}

void Spellings::note(Term term) {
  constexpr std::size_t bytesOfAnEntry = 128;
  if (term.datatype() == Datatype::NotLiteral || term.datatype() == Datatype::String) return;
  const std::string_view key = term.view().key();
  std::string usual = usualKeyOf(term);
  if (usual == key) return;
  std::vector<std::string>& known = keys_[std::move(usual)];
  if (std::ranges::find(known, key) != known.end()) return;
  known.emplace_back(key);
  bytes_ += bytesOfAnEntry + 2 * key.size();
}

std::span<const std::string> Spellings::of(std::string_view usualKey) const {
  const auto found = keys_.find(std::string(usualKey));
  return found == keys_.end() ? std::span<const std::string>() : found->second;
}

}  // namespace weir
