#include "engine/value/value.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "engine/term/vocabulary.hpp"
#include "engine/value/floating.hpp"

namespace weir::xsd {
namespace {

/// `name` is the local name of a type derived from xsd:integer.
bool isInRange(std::string_view name, const Decimal& number) {
  struct Range {
    std::string_view name, least, most;
  };
  static constexpr auto ranges = std::to_array<Range>({
      {"int", "-2147483648", "2147483647"},
      {"long", "-9223372036854775808", "9223372036854775807"},
      {"short", "-32768", "32767"},
      {"byte", "-128", "127"},
      {"unsignedLong", "0", "18446744073709551615"},
      {"unsignedInt", "0", "4294967295"},
      {"unsignedShort", "0", "65535"},
      {"unsignedByte", "0", "255"},
      {"nonNegativeInteger", "0", ""},
      {"positiveInteger", "1", ""},
      {"nonPositiveInteger", "", "0"},
      {"negativeInteger", "", "-1"},
  });
  for (const auto& range : ranges) {
    if (range.name != name) continue;
    return (range.least.empty() || number >= *Decimal::parse(range.least)) &&
           (range.most.empty() || number <= *Decimal::parse(range.most));
  }
  return false;
}

std::string_view localNameOf(Type type) {
  switch (type) {
    case Type::Integer: return "integer";
    case Type::Decimal: return "decimal";
    case Type::Float: return "float";
    case Type::Double: return "double";
    case Type::Boolean: return "boolean";
    case Type::DateTime: return "dateTime";
    case Type::Date: return "date";
    case Type::Time: return "time";
    case Type::DayTimeDuration: return "dayTimeDuration";
    case Type::YearMonthDuration: return "yearMonthDuration";
    default: return "duration";
  }
}

template <typename From, typename To>
bool assign(std::optional<From>&& from, To& to) {
  if (!from) return false;
  to = *std::move(from);
  return true;
}

}  // namespace

Type typeOf(Datatype datatype) {
  switch (datatype) {
    case Datatype::String: return Type::String;
    case Datatype::LangString: return Type::LangString;
    case Datatype::Boolean: return Type::Boolean;
    case Datatype::Integer:
    case Datatype::DerivedInteger: return Type::Integer;
    case Datatype::Decimal: return Type::Decimal;
    case Datatype::Float: return Type::Float;
    case Datatype::Double: return Type::Double;
    case Datatype::DateTime: return Type::DateTime;
    case Datatype::Date: return Type::Date;
    case Datatype::Time: return Type::Time;
    case Datatype::Duration: return Type::Duration;
    case Datatype::DayTimeDuration: return Type::DayTimeDuration;
    case Datatype::YearMonthDuration: return Type::YearMonthDuration;
    default: return Type::Opaque;
  }
}

Value::Value(Term term) : term_(term), view_(term.view()) {
  if (term) read(term.datatype(), term.text());
}

Value Value::fromKey(std::string key) {
  Value value;
  if (key.size() > maxStringBytes) return value;
  value.key_ = std::make_shared<const std::string>(std::move(key));
  value.view_ = TermView(*value.key_);
  value.read(datatypeOf(value.view_), value.view_.text());
  return value;
}

Value Value::ofString(std::string_view text, std::string_view language) {
  return fromKey(language.empty() ? literalKey(text) : taggedKey(text, language));
}

Value Value::ofBoolean(bool truth) {
  return ofReal(Type::Boolean, truth ? 1 : 0);
}

Value Value::ofExact(Type type, Decimal number) {
  Value value(number.isTooLong() ? Type::Error : type);
  value.exact_ = std::move(number);
  return value;
}

Value Value::ofReal(Type type, double number) {
  Value value(type);
  value.real_ = type == Type::Float ? static_cast<float>(number) : number;
  return value;
}

Value Value::ofMoment(Type type, const Moment& moment) {
  if (!moment.isValid()) return {};
  Value value = ofExact(type, moment.narrowedTo(type).local);
  value.zone_ = moment.zone;
  return value;
}

Value Value::ofDuration(Type type, const Duration& duration) {
  if (!duration.isValid()) return {};
  Value value = ofExact(type, type == Type::YearMonthDuration ? Decimal() : duration.seconds);
  value.months_ = type == Type::DayTimeDuration ? 0 : duration.months;
  return value;
}

Value Value::parse(Type type, std::string_view text) {
  Value value(type);
  if (!value.readAs(type, text)) value.type_ = Type::Error;
  return value;
}

void Value::read(Datatype datatype, std::string_view text) {
  if (datatype == Datatype::NotLiteral) {
    type_ = view_.isIri() ? Type::Iri : Type::Blank;
    return;
  }
  type_ = typeOf(datatype);
  if (isString(type_)) return;
  const auto localName = [this] { return view_.datatype().substr(vocabulary::xsd.size()); };
  if (!readAs(type_, text) || (datatype == Datatype::DerivedInteger && !isInRange(localName(), exact_)) ||
      (type_ == Type::DateTime && !zone_ && localName() == "dateTimeStamp")) {
    type_ = Type::Opaque;
  }
}

bool Value::readAs(Type type, std::string_view text) {
  if (isExact(type)) {
    return (type == Type::Decimal || text.find('.') == std::string_view::npos) && assign(Decimal::parse(text), exact_);
  }
  if (type == Type::Double) return assign(parseDouble(text), real_);
  if (type == Type::Float) return assign(parseFloat(text), real_);
  if (type == Type::Boolean) {
    real_ = text == "true" || text == "1" ? 1 : 0;
    return boolean() || text == "false" || text == "0";
  }
  if (Moment moment; isMoment(type) && assign(Moment::parse(text, type), moment)) {
    exact_ = std::move(moment.local);
    zone_ = moment.zone;
    return true;
  }
  if (Duration duration; isDuration(type) && assign(Duration::parse(text, type), duration)) {
    exact_ = std::move(duration.seconds);
    months_ = duration.months;
    return true;
  }
  return false;
}

double Value::real(Type type) const {
  if (type == Type::Float) return isExact(type_) ? exact_.toFloat() : static_cast<float>(real_);
  return isExact(type_) ? exact_.toDouble() : real_;
}

std::string Value::canonicalText() const {
  if (isExact(type_)) return exact_.text();
  if (type_ == Type::Double) return formatDouble(real_);
  if (type_ == Type::Float) return formatFloat(static_cast<float>(real_));
  if (type_ == Type::Boolean) return boolean() ? "true" : "false";
  return isMoment(type_) ? moment().text(type_) : duration().text(type_);
}

std::string Value::canonicalKey() const {
  const std::string text = canonicalText();
  const std::string_view name = localNameOf(type_);
  std::string key;
  key.reserve(text.size() + vocabulary::xsd.size() + name.size() + 6);
  key.append(1, '"').append(text).append("\"^^<").append(vocabulary::xsd).append(name).append(1, '>');
  return key;
}

std::optional<bool> Value::effectiveBoolean() const {
  if (type_ == Type::Boolean) return boolean();
  if (isExact(type_)) return exact_.sign() != 0;
  if (isNumeric(type_)) return real_ != 0 && !std::isnan(real_);
  if (isString(type_)) return !text().empty();
  if (type_ == Type::Opaque) {
    const Type claimed = typeOf(datatypeOf(view_));
    if (claimed == Type::Boolean || isNumeric(claimed)) return false;
  }
  return std::nullopt;
}

Term Value::intern(Dictionary& dictionary) const {
  if (term_ || !*this) return term_;
  return view_ ? dictionary.intern(view_) : dictionary.intern(canonicalKey());
}

}  // namespace weir::xsd
