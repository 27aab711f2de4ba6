#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/term/dictionary.hpp"
#include "engine/value/moment.hpp"

namespace weir::xsd {

/// A longer computed string is an error, since nested calls can grow one exponentially.
inline constexpr std::size_t maxStringBytes = std::size_t{64} << 20;

/// An RDF term with its value parsed, or a computed value that has no text until one is asked for. The default is
/// an error, and so is what the factories make of a value outside the supported range.
class Value {
public:
  Value() = default;

  /// Refers to the term, which must outlive the value. Unbound is an error.
  explicit Value(Term term);

  static Value fromKey(std::string key);
  static Value ofString(std::string_view text, std::string_view language = {});
  static Value ofBoolean(bool truth);
  static Value ofInteger(std::int64_t number) { return ofExact(Type::Integer, Decimal(number)); }
  static Value ofExact(Type type, Decimal number);
  static Value ofReal(Type type, double number);
  static Value ofMoment(Type type, const Moment& moment);
  static Value ofDuration(Type type, const Duration& duration);

  /// The value that a lexical form has in a numeric, boolean or temporal type, without that spelling.
  static Value parse(Type type, std::string_view text);

  [[nodiscard]] Type type() const { return type_; }
  explicit operator bool() const { return type_ != Type::Error; }

  // Each of these is for values of its own types.
  [[nodiscard]] bool boolean() const { return real_ != 0; }
  [[nodiscard]] const Decimal& exact() const { return exact_; }
  [[nodiscard]] Moment moment() const { return {exact_, zone_}; }
  [[nodiscard]] Duration duration() const { return {months_, exact_}; }

  /// Any number, promoted or rounded to Float or Double.
  [[nodiscard]] double real(Type type = Type::Double) const;

  /// The term that was read. Only a computed number, boolean, moment or duration has none.
  [[nodiscard]] TermView view() const { return view_; }
  [[nodiscard]] std::string_view text() const { return view_.text(); }
  [[nodiscard]] std::string_view language() const { return view_.language(); }

  /// The same value with a `view`, which is canonical if it had none.
  [[nodiscard]] Value spelled() const { return view_ || !*this ? *this : fromKey(canonicalKey()); }

  /// Of a number, boolean, moment or duration.
  [[nodiscard]] std::string canonicalText() const;

  /// SPARQL 1.1 §17.2.2. None on an error.
  [[nodiscard]] std::optional<bool> effectiveBoolean() const;

  /// Unbound for an error.
  Term intern(Dictionary& dictionary) const;

private:
  explicit Value(Type type) : type_(type) {}

  void read(Datatype datatype, std::string_view text);
  bool readAs(Type type, std::string_view text);
  [[nodiscard]] std::string canonicalKey() const;

  Decimal exact_;  // Also the seconds of a moment or duration.
  double real_ = 0;
  std::int64_t months_ = 0;
  std::optional<std::int16_t> zone_;
  Type type_ = Type::Error;
  Term term_;
  TermView view_;
  std::shared_ptr<const std::string> key_;  // What view_ refers to, unless that is term_.
};

/// Opaque unless the datatype has values.
Type typeOf(Datatype datatype);

}  // namespace weir::xsd
