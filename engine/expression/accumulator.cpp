#include "engine/expression/accumulator.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "engine/expression/numeric_sum.hpp"
#include "engine/expression/ordered_bag.hpp"
#include "engine/value/arithmetic.hpp"

namespace weir {
namespace {

using ast::AggregateFunction;
using xsd::Value;

class CountAccumulator final : public Accumulator {
public:
  void add(Term value, Weight weight) override { count_ += value ? weight : 0; }
  Term result(Dictionary& dictionary) const override { return Value::ofInteger(count_).intern(dictionary); }
  void mark() const override {}
  [[nodiscard]] std::size_t memoryBytes() const override { return sizeof *this; }

private:
  Weight count_ = 0;
};

class SumAccumulator final : public Accumulator {
public:
  explicit SumAccumulator(bool average) : average_(average) {}

  void add(Term value, Weight weight) override { sum_.add(value, weight); }

  Term result(Dictionary& dictionary) const override {
    if (!average_ || sum_.count() == 0) return sum_.total().intern(dictionary);
    return xsd::divide(sum_.total(), Value::ofInteger(sum_.count())).intern(dictionary);
  }

  void mark() const override {}
  [[nodiscard]] std::size_t memoryBytes() const override { return sizeof *this + sum_.heapBytes(); }

private:
  bool average_;
  expr::NumericSum sum_;
};

/// MIN, MAX or SAMPLE.
class ChoiceAccumulator final : public Accumulator {
public:
  explicit ChoiceAccumulator(AggregateFunction function) : function_(function) {}

  void add(Term value, Weight weight) override {
    if (value) {
      values_.add(value, weight);
    } else if (function_ != AggregateFunction::Sample) {
      errors_ += weight;
    }
  }

  Term result(Dictionary& /*dictionary*/) const override { return end(function_ == AggregateFunction::Max); }
  [[nodiscard]] Term opposite() const override { return end(function_ != AggregateFunction::Max); }

  void mark() const override { values_.mark(); }
  [[nodiscard]] std::size_t memoryBytes() const override { return sizeof *this + values_.heapBytes(); }

private:
  [[nodiscard]] Term end(bool greatest) const {
    if (errors_ != 0) return {};
    return greatest ? values_.greatest() : values_.least();
  }

  AggregateFunction function_;
  Weight errors_ = 0;
  expr::OrderedBag values_;
};

class ConcatAccumulator final : public Accumulator {
public:
  explicit ConcatAccumulator(std::string_view separator) : separator_(separator) {}

  void add(Term value, Weight weight) override {
    if (value && !value.view().isBlank()) {
      values_.add(value, weight);
    } else {
      errors_ += weight;
    }
  }

  Term result(Dictionary& dictionary) const override {
    if (errors_ != 0) return {};
    std::string text;
    values_.forEach([&](Term value, Weight count) {
      if (value.text().empty() && separator_.empty()) return;
      for (; count > 0 && text.size() <= xsd::maxStringBytes; --count) text.append(separator_).append(value.text());
    });
    if (text.size() > xsd::maxStringBytes) return {};
    return Value::ofString(text.erase(0, separator_.size())).intern(dictionary);
  }

  void mark() const override { values_.mark(); }
  [[nodiscard]] std::size_t memoryBytes() const override { return sizeof *this + values_.heapBytes(); }

private:
  std::string_view separator_;
  Weight errors_ = 0;
  expr::OrderedBag values_;
};

/// Passes on the first copy of each term to come, and the last to go.
class DistinctAccumulator final : public Accumulator {
public:
  explicit DistinctAccumulator(std::unique_ptr<Accumulator> inner) : inner_(std::move(inner)) {}

  void add(Term value, Weight weight) override {
    if (weight == 0) return;
    const auto [entry, first] = counts_.try_emplace(value, 0);
    entry->second += weight;
    if (first) {
      inner_->add(value, 1);
    } else if (entry->second == 0) {
      counts_.erase(entry);
      inner_->add(value, -1);
    }
  }

  Term result(Dictionary& dictionary) const override { return inner_->result(dictionary); }

  void mark() const override {
    for (const auto& [value, count] : counts_) value.mark();
    inner_->mark();
  }

  [[nodiscard]] std::size_t memoryBytes() const override {
    return sizeof *this + counts_.bucket_count() * (sizeof(Term) + sizeof(Weight) + 1) + inner_->memoryBytes();
  }

private:
  boost::unordered_flat_map<Term, Weight> counts_;
  std::unique_ptr<Accumulator> inner_;
};

}  // namespace

std::unique_ptr<Accumulator> makeAccumulator(const AggregateSpec& spec) {
  std::unique_ptr<Accumulator> plain;
  switch (spec.function) {
    case AggregateFunction::Count: plain = std::make_unique<CountAccumulator>(); break;
    case AggregateFunction::Sum: plain = std::make_unique<SumAccumulator>(false); break;
    case AggregateFunction::Avg: plain = std::make_unique<SumAccumulator>(true); break;
    case AggregateFunction::GroupConcat: plain = std::make_unique<ConcatAccumulator>(spec.separator); break;
    default: return std::make_unique<ChoiceAccumulator>(spec.function);  // DISTINCT makes no difference to these.
  }
  if (spec.distinct) return std::make_unique<DistinctAccumulator>(std::move(plain));
  return plain;
}

}  // namespace weir
