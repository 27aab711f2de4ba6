#include "engine/rdf/json/item.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "engine/json/canonical.hpp"
#include "engine/rdf/json/keyword.hpp"
#include "engine/term/vocabulary.hpp"
#include "engine/value/floating.hpp"

namespace weir::jsonld {
namespace {

/// The number as an xsd:integer, if JSON-LD takes it for one. Digits that are written out never pass through a double.
std::optional<std::string> integerText(std::string_view number) {
  const std::size_t end = number.find_first_of(".eE");
  if (end == std::string_view::npos) return std::string(number == "-0" ? "0" : number);
  const double value = *xsd::parseDouble(number);
  if (std::abs(value) >= 1e21 || value != std::trunc(value)) return std::nullopt;
  if (value == 0) return "0";
  if (number[end] == '.' && number.find_first_not_of('0', end + 1) == std::string_view::npos) {
    return std::string(number.substr(0, end));
  }
  std::array<char, 32> digits{};
  return std::string(digits.begin(), std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr);
}

void setNumber(Item& literal, std::string_view number) {
  std::string& datatype = literal.qualifier;
  // The specification's 2.15E1 would be no xsd:decimal, and of no use to a query.
  if (datatype == vocabulary::xsdDecimal && number.find_first_of("eE") == std::string_view::npos) {
    literal.text = number;
    return;
  }
  auto integer = datatype == vocabulary::xsdDouble ? std::nullopt : integerText(number);
  if (datatype.empty()) datatype = integer ? vocabulary::xsdInteger : vocabulary::xsdDouble;
  literal.text = integer ? std::move(*integer) : xsd::formatDouble(*xsd::parseDouble(number));
}

}  // namespace

Item nodeNamed(const json::Value& string, std::optional<std::string> iri) {
  if (iri && !hasKeywordForm(*iri)) return {.kind = Item::Kind::Named, .source = &string, .text = std::move(*iri)};
  return {.kind = Item::Kind::Unmapped, .source = &string, .text = std::string(string.text())};
}

Item literalOf(const json::Value& value, std::string datatype) {
  Item literal{.kind = Item::Kind::Literal, .source = &value, .qualifier = std::move(datatype)};
  if (literal.qualifier == "@json") {
    literal.text = json::canonical(value);
    literal.qualifier.assign(vocabulary::rdf).append("JSON");
  } else if (value.isNumber()) {
    setNumber(literal, value.text());
  } else {
    literal.text = value.text();
    if (value.isBoolean() && literal.qualifier.empty()) literal.qualifier = vocabulary::xsdBoolean;
  }
  return literal;
}

Item stringOf(const json::Value& string, const std::optional<std::string>& language) {
  return {.kind = language ? Item::Kind::Tagged : Item::Kind::Literal,
          .source = &string,
          .text = std::string(string.text()),
          .qualifier = language.value_or("")};
}

Item listOf(const json::Value& source, std::vector<Item> members) {
  Item list{.kind = Item::Kind::List, .source = &source};
  list.entries.push_back({Entry::Role::Members, &source, {}, std::move(members)});
  return list;
}

Item graphOf(Item item) {
  Item graph{.isGraphObject = true, .source = item.source};
  graph.entries.push_back({Entry::Role::Graph, item.source});
  graph.entries.back().items.push_back(std::move(item));
  return graph;
}

}  // namespace weir::jsonld
