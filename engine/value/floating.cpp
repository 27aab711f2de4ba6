#include "engine/value/floating.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "engine/value/wide_decimal.hpp"

namespace weir::xsd {
namespace {

template <typename Real>
std::optional<Real> parseReal(std::string_view text) {
  if (text == "NaN") return std::numeric_limits<Real>::quiet_NaN();
  const Real sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0 || text.starts_with('+')) text.remove_prefix(1);
  if (text == "INF") return sign * std::numeric_limits<Real>::infinity();
  if (text.empty() || (text[0] != '.' && (text[0] < '0' || text[0] > '9'))) return std::nullopt;

  Real number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (end != text.data() + text.size()) return std::nullopt;
  if (error == std::errc::result_out_of_range) {  // from_chars does not tell on which side.
    number = std::strtod(std::string(text).c_str(), nullptr) > 1 ? std::numeric_limits<Real>::infinity() : 0;
  }
  return sign * number;
}

struct Scientific {
  std::string sign;
  std::string digits;
  int exponent = 0;  ///< Of the first digit.
};

template <typename Real>
Scientific scientific(Real number) {
  std::array<char, 32> buffer{};
  std::to_chars(buffer.data(), &buffer.back(), std::abs(number), std::chars_format::scientific);
  const std::string text = buffer.data();
  const std::size_t mark = text.find('e');
  Scientific result{std::signbit(number) ? "-" : "", text.substr(0, mark), std::stoi(text.substr(mark + 1))};
  std::erase(result.digits, '.');
  return result;
}

template <typename Real>
std::string formatReal(Real number) {
  if (std::isnan(number)) return "NaN";
  if (std::isinf(number)) return number < 0 ? "-INF" : "INF";
  auto [text, digits, exponent] = scientific(number);
  if (digits.size() == 1) digits += '0';
  return text.append(digits.insert(1, 1, '.')).append(1, 'E').append(std::to_string(exponent));
}

Decimal decimalOf(Scientific number) {
  const int places = static_cast<int>(number.digits.size()) - 1 - number.exponent;
  if (places < 0) number.digits.append(static_cast<std::size_t>(-places), '0');
  return *Decimal::parse(number.sign + withPoint(number.digits, std::max(places, 0)));
}

}  // namespace

std::optional<double> parseDouble(std::string_view text) {
  return parseReal<double>(text);
}

std::optional<float> parseFloat(std::string_view text) {
  return parseReal<float>(text);
}

std::string formatDouble(double number) {
  return formatReal(number);
}

std::string formatFloat(float number) {
  return formatReal(number);
}

Decimal shortestDecimal(double number) {
  return decimalOf(scientific(number));
}

Decimal shortestDecimal(float number) {
  return decimalOf(scientific(number));
}

Decimal exactDecimal(double number) {
  // Each binary place takes one decimal place.
  int exponent = 0;
  std::frexp(number, &exponent);
  const int places = std::max(0, std::numeric_limits<double>::digits - exponent);
  std::array<char, 1200> buffer{};
  std::to_chars(buffer.data(), &buffer.back(), number, std::chars_format::fixed, places);
  return *Decimal::parse(buffer.data());
}

double roundHalfUp(double number) {
  // Adding 0.5 first would itself round, as it does for 0.49999999999999994.
  const double below = std::floor(number);
  return std::copysign(number - below >= 0.5 ? below + 1 : below, number);
}

}  // namespace weir::xsd
