#include "engine/value/wide_decimal.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

namespace weir::xsd {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// The number times 10^places.
Integer scaled(std::string_view canonical, int places) {
  std::string digits;
  for (const char c : canonical) {
    // Boost would read a leading zero as octal.
    if (c >= (digits.empty() ? '1' : '0')) digits += c;
  }
  if (digits.empty()) return 0;
  const Integer magnitude(digits.append(static_cast<std::size_t>(places - placesOf(canonical)), '0'));
  return canonical.starts_with('-') ? -magnitude : magnitude;
}

std::string textOf(const Integer& units, int places) {
  return (units < 0 ? "-" : "") + withPoint(abs(units).str(), places);
}

}  // namespace

int placesOf(std::string_view canonical) {
  const std::size_t point = canonical.find('.');
  return point == std::string_view::npos ? 0 : static_cast<int>(canonical.size() - point - 1);
}

std::string withPoint(std::string digits, int places) {
  if (places == 0) return digits;
  const auto fraction = static_cast<std::size_t>(places);
  if (digits.size() <= fraction) digits.insert(0, fraction + 1 - digits.size(), '0');
  digits.insert(digits.size() - fraction, 1, '.');
  digits.resize(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return digits;
}

std::string wideSum(std::string_view a, std::string_view b) {
  const int places = std::max(placesOf(a), placesOf(b));
  return textOf(scaled(a, places) + scaled(b, places), places);
}

std::string wideProduct(std::string_view a, std::string_view b) {
  return textOf(scaled(a, placesOf(a)) * scaled(b, placesOf(b)), placesOf(a) + placesOf(b));
}

std::string wideQuotient(std::string_view dividend, std::string_view divisor, int places) {
  return textOf(scaled(dividend, places + placesOf(divisor)) / scaled(divisor, placesOf(divisor)), places);
}

}  // namespace weir::xsd
