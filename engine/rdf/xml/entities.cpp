#include "engine/rdf/xml/entities.hpp"

#include <algorithm>

#include "engine/rdf/characters.hpp"

namespace weir::xml {
namespace {

std::string externalEntity(std::string_view name, std::string_view address) {
  return "the entity &" + printable(name) + "; is external (\"" + printable(address) +
         "\"), and Weir never reads external entities; put its text in the document";
}

}  // namespace

void Entities::declareInternal(std::string_view name, std::string_view value) {
  values_.emplace(name, value);
  if (value.find('&') != std::string_view::npos) ++compounds_;
}

void Entities::declareExternal(std::string_view name, std::string_view address) {
  addresses_.emplace(name, address);
}

std::string Entities::describeMissing(std::string_view text) const {
  std::string_view name = firstMissingIn(text.substr(0, text.find('<', 1)));
  for (const auto& [declared, value] : values_) {
    if (name.empty()) name = firstMissingIn(value);
  }
  if (const auto found = addresses_.find(name); found != addresses_.end()) return externalEntity(name, found->second);
  return (name.empty() ? "an entity here" : "the entity &" + printable(name) + ';') +
         " is not declared; declare it in the DOCTYPE, or write the character itself";
}

std::string Entities::describeExternal(std::string_view address) const {
  const auto found = std::ranges::find(addresses_, address, &Table::value_type::second);
  return externalEntity(found == addresses_.end() ? "" : found->first, address);
}

std::string_view Entities::firstMissingIn(std::string_view text) const {
  for (std::size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&')) {
    text.remove_prefix(at + 1);
    const std::string_view name = text.substr(0, text.find_first_of(";&"));
    if (!name.starts_with('#') && !values_.contains(name)) return name;
  }
  return {};
}

}  // namespace weir::xml
