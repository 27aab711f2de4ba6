#include "server/http/url.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "config/suggest.hpp"
#include "grammar/input_error.hpp"
#include "grammar/iri.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr auto npos = std::string_view::npos;

std::string formDecode(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '+', ' ');
  return percentDecode(spaced);
}

bool isUnreserved(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
         std::string_view("-._~").find(c) != npos;
}

std::string readIri(std::string_view name, std::string_view encoded) {
  std::string value = percentDecode(encoded);  // An IRI has no spaces, so a + is itself.
  if (value.empty() || !isPrintable(value) || !hasOnlyIriCharacters(value)) {
    throw InputError(
        fmt::format("the parameter '{}' must be an IRI, without angle brackets, not {}", name, quote(value)));
  }
  return value;
}

}  // namespace

std::string percentDecode(std::string_view text) {
  std::string decoded;
  decoded.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '%') {
      decoded += text[at];
      continue;
    }
    const std::string_view digits = text.substr(at + 1, 2);
    unsigned char byte = 0;
    if (std::from_chars(digits.begin(), digits.end(), byte, 16).ptr - digits.begin() != 2) {
      throw InputError(quote(text.substr(at, 3)) + " is not percent-encoding; write a percent sign as %25");
    }
    decoded += static_cast<char>(byte);
    at += 2;
  }
  return decoded;
}

std::string percentEncode(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    encoded += isUnreserved(c) ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return encoded;
}

Target splitTarget(std::string_view target) {
  const std::size_t mark = target.find('?');
  Target parts{target.substr(0, mark), mark == npos ? std::string_view() : target.substr(mark + 1)};
  // RFC 9112 §3.2.2: a server must accept a whole URL.
  if (parts.path.starts_with("http://") || parts.path.starts_with("https://")) {
    const std::size_t slash = parts.path.find('/', parts.path.find("//") + 2);
    parts.path = slash == npos ? "/" : parts.path.substr(slash);
  }
  return parts;
}

std::uint64_t readNumber(std::string_view text, std::string_view what) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || end != text.end()) {
    throw InputError(fmt::format("{} must be a whole number from 0, not {}", what, quote(text)));
  }
  return number;
}

void Parameters::add(std::string_view encoded) {
  for (const std::string_view field : split(encoded, '&')) {
    if (field.empty()) continue;
    const std::size_t equals = field.find('=');
    fields_.push_back(
        {formDecode(field.substr(0, equals)), std::string(equals == npos ? "" : field.substr(equals + 1))});
  }
}

void Parameters::refuseAllBut(std::span<const std::string_view> known) const {
  for (const Field& field : fields_) {
    if (std::ranges::find(known, field.name) != known.end()) continue;
    const std::string advice = known.empty() ? "this request takes none" : config::adviceFor(field.name, known);
    throw InputError(fmt::format("unknown parameter {}; {}", quote(field.name), advice));
  }
}

bool Parameters::has(std::string_view name) const {
  return std::ranges::find(fields_, name, &Field::name) != fields_.end();
}

const Parameters::Field* Parameters::find(std::string_view name) const {
  if (std::ranges::count(fields_, name, &Field::name) > 1) {
    throw InputError(fmt::format("the parameter '{}' is given more than once", name));
  }
  const auto found = std::ranges::find(fields_, name, &Field::name);
  return found == fields_.end() ? nullptr : &*found;
}

std::optional<std::string> Parameters::text(std::string_view name) const {
  const Field* field = find(name);
  if (field == nullptr) return std::nullopt;
  return formDecode(field->encodedValue);
}

std::optional<std::string> Parameters::choice(std::string_view name, std::span<const std::string_view> choices) const {
  auto value = text(name);
  if (!value || std::ranges::find(choices, *value) != choices.end()) return value;
  throw InputError(
      fmt::format("the parameter '{}' cannot be {}; {}", name, quote(*value), config::adviceFor(*value, choices)));
}

std::optional<std::uint64_t> Parameters::number(std::string_view name) const {
  const auto value = text(name);
  if (!value) return std::nullopt;
  return readNumber(*value, fmt::format("the parameter '{}'", name));
}

std::optional<Instant> Parameters::instant(std::string_view name) const {
  auto value = text(name);
  if (!value) return std::nullopt;
  // People leave the + of an offset unencoded, and it arrives as a space.
  const std::size_t space = value->find(' ', value->find(':'));
  if (space != npos) (*value)[space] = '+';
  try {
    return parseInstant(*value);
  } catch (const InputError& error) {
    throw InputError(fmt::format("the parameter '{}': {}", name, error.what()));
  }
}

std::optional<std::string> Parameters::iri(std::string_view name) const {
  const Field* field = find(name);
  if (field == nullptr) return std::nullopt;
  return readIri(name, field->encodedValue);
}

std::vector<std::string> Parameters::iris(std::string_view name) const {
  std::vector<std::string> values;
  for (const Field& field : fields_) {
    if (field.name == name && !field.encodedValue.empty()) values.push_back(readIri(name, field.encodedValue));
  }
  return values;
}

bool Parameters::flag(std::string_view name) const {
  const std::string value = lowerCase(text(name).value_or("false"));
  if (value.empty() || value == "true" || value == "1") return true;
  if (value == "false" || value == "0") return false;
  throw InputError(fmt::format("the parameter '{}' must be true or false, not {}", name, quote(value)));
}

}  // namespace weir::server
