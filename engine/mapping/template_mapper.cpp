// Maps records by a CONSTRUCT template. Where SPARQL would silently leave a triple out although the record has the
// values for it, this refuses the record.

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "engine/mapping/casts.hpp"
#include "engine/mapping/mapper.hpp"
#include "engine/mapping/template_plan.hpp"
#include "engine/rdf/characters.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::mapping {
namespace {

using Step = TemplatePlan::Step;

/// No term outlives its record, and with this little garbage the dictionary stays in the processor's cache.
constexpr std::size_t garbageBytes = std::size_t{32} << 10;

/// A JSON number has the type that it would have in Turtle.
std::string_view datatypeOfField(const Field& field) {
  if (field.kind == Field::Kind::Boolean) return vocabulary::xsdBoolean;
  if (std::ranges::any_of(field.text, [](char c) { return c == 'e' || c == 'E'; })) return vocabulary::xsdDouble;
  return field.text.find('.') != std::string_view::npos ? vocabulary::xsdDecimal : vocabulary::xsdInteger;
}

std::string shown(Term term) {
  const bool isBare = term.datatype() >= Datatype::Boolean && term.datatype() <= Datatype::Double;
  return printable(isBare ? term.text() : term.view().key());
}

std::string randomText() {
  std::random_device device;
  return fmt::format("{:x}-{:x}-{:x}-{:x}", device(), device(), device(), device());
}

class TemplateMapper final : public Mapper {
public:
  TemplateMapper(const Settings& settings, const ReadOptions& options)
      : Mapper(settings),
        casts_(spellings()),
        plan_(planTemplate(settings, {options.base, options.maxDepth}, fields(), dictionary_, casts_)),
        row_(plan_.variables.size()),
        kept_(plan_.variables.size() + plan_.blanks),
        seed_(plan_.seedColumn ? randomText() : "") {}

  void startDocument(std::string_view topic) override {
    Mapper::startDocument(topic);
    topic_ = topic;
    rowNumber_ = 0;
    isMissed_.assign(plan_.fieldColumns.size(), false);
  }

  [[nodiscard]] bool needs(std::size_t field) const override {
    return Mapper::needs(field) && (field != plan_.topicField || topic_.empty());
  }

  void map(const Record& record, ElementWriter& output) override {
    if (dictionary_.termBytes() > sweepAt_) sweep();
    spellings().noteLine(record.line);
    bindFields(record);
    if (!evaluate()) return;
    output.begin(record.line, timeOf(record));
    warnOfMissingFields(record, output);
    construct(record.line, output);
    output.end();
  }

private:
  void sweep() {
    for (const Step& step : plan_.steps) step.expression->mark();
    dictionary_.sweep();
    sweepAt_ = 2 * dictionary_.termBytes() + garbageBytes;
  }

  Term literal(std::string_view text, std::string_view datatype = {}) {
    key_.assign(1, '"').append(text).append(1, '"');
    if (!datatype.empty()) key_.append("^^<").append(datatype).append(1, '>');
    return dictionary_.intern(key_);
  }

  Term termOf(const Field& field, std::size_t number) {
    if (number == plan_.topicField && !topic_.empty()) return literal(topic_);
    if (field.kind == Field::Kind::Absent || field.kind == Field::Kind::Empty) return {};
    if (field.kind == Field::Kind::Text) return literal(field.text);
    if (field.kind != Field::Kind::Container) return literal(field.text, datatypeOfField(field));
    throw InputError(fmt::format("the field '{0}' is an object or an array; name a part of it, as in ?{0}_{1}",
                                 fields().name(number), field.text.starts_with('[') ? "0" : "key"));
  }

  void bindFields(const Record& record) {
    for (std::size_t n = 0; n < plan_.fieldColumns.size(); ++n)
      row_[plan_.fieldColumns[n]] = termOf(record.fields[n], n);
    ++rowNumber_;
    if (plan_.rowNumberColumn)
      row_[*plan_.rowNumberColumn] = literal(std::to_string(rowNumber_), vocabulary::xsdInteger);
    if (plan_.seedColumn) row_[*plan_.seedColumn] = literal(fmt::format("{}-{}", seed_, ++draws_));
  }

  /// Whether the record passes the filters. One that they drop on their own account may have faulty values.
  bool evaluate() {
    const Step* failed = nullptr;
    spoilt_.clear();
    for (const Step& step : plan_.steps) {
      if (step.target) row_[*step.target] = step.expression->evaluate(row_);
      if (step.target ? static_cast<bool>(row_[*step.target]) : step.expression->test(row_)) continue;
      const bool isError = step.target || !step.expression->evaluate(row_);
      const bool hasInputs =
          std::ranges::all_of(step.inputs, [&](std::size_t n) { return static_cast<bool>(row_[n]); });
      const bool isSpoilt = std::ranges::find_first_of(step.inputs, spoilt_) != step.inputs.end();
      if (!isError || (!hasInputs && !isSpoilt)) {
        if (!step.target) return false;
        continue;
      }
      if (failed == nullptr) failed = &step;
      if (step.target) spoilt_.push_back(*step.target);
    }
    if (failed != nullptr) refuse(*failed);
    return true;
  }

  [[noreturn]] void refuse(const Step& step) const {
    std::vector<std::string> values;
    for (const std::size_t input : step.inputs) {
      std::string value = fmt::format("?{} = {}", plan_.variables[input], shown(row_[input]));
      if (std::ranges::count(values, value) == 0) values.push_back(std::move(value));
    }
    throw InputError(fmt::format("the {} on line {} of the template has no value{}{}; {}",
                                 step.target ? "BIND of ?" + plan_.variables[*step.target] : "FILTER", step.line,
                                 values.empty() ? "" : " for ", fmt::join(values, ", "), step.advice));
  }

  std::optional<Instant> timeOf(const Record& record) {
    if (!plan_.timeColumn) return timeIn(plan_.timeField ? record.fields[*plan_.timeField] : Field());
    const Term time = row_[*plan_.timeColumn];
    return timeIn(time ? Field{Field::Kind::Text, time.text()} : Field{Field::Kind::Empty});
  }

  void warnOfMissingFields(const Record& record, ElementWriter& output) {
    for (std::size_t n = 0; n < plan_.fieldColumns.size(); ++n) {
      if (record.fields[n].kind != Field::Kind::Absent || isMissed_[n] || !needs(n)) continue;
      isMissed_[n] = true;
      output.warnings().add(
          record.line,
          fmt::format("the record has no field '{}', so the triples that need it are left out", fields().name(n)));
    }
  }

  void construct(std::uint64_t line, ElementWriter& output) {
    BlockBuilder& blocks = output.blocks();
    blocks.share(plan_.constants, 0);
    std::ranges::fill(kept_, TermView());
    const auto keep = [&](const TemplatePlan::Part& part) {
      if (part.constant) return part.constant;
      TermView& kept = kept_[part.column.value_or(row_.size() + part.blank)];
      if (!kept) kept = part.column ? blocks.keep(row_[*part.column].view().key()) : output.terms().newBlank();
      return kept;
    };
    for (const auto& [parts, templateLine] : plan_.triples) {
      const Statement triple{keep(parts[0]), keep(parts[1]), keep(parts[2]), {}, line};
      if (!triple.subject || !triple.predicate || !triple.object) continue;
      if (triple.subject.isLiteral() || !triple.predicate.isIri()) refuse(triple, templateLine);
      blocks.list().push_back(triple);
    }
  }

  [[noreturn]] static void refuse(const Statement& triple, std::uint64_t templateLine) {
    const bool isSubject = triple.subject.isLiteral();
    throw InputError(
        fmt::format("{} cannot be the {} on line {} of the template; make an IRI of it with BIND(IRI(...))",
                    printable((isSubject ? triple.subject : triple.predicate).key()),
                    isSubject ? "subject" : "predicate", templateLine));
  }

  Dictionary dictionary_;
  std::size_t sweepAt_ = garbageBytes;
  Casts casts_;
  TemplatePlan plan_;
  std::vector<Term> row_;
  std::vector<TermView> kept_;       ///< The record's terms in the block: the columns, and then the blank nodes.
  std::vector<std::size_t> spoilt_;  ///< The columns that a faulty value has left unbound.
  std::vector<bool> isMissed_;       ///< The fields that the document has been warned of.
  std::string_view topic_;
  std::uint64_t rowNumber_ = 0;
  std::string seed_;
  std::uint64_t draws_ = 0;
  std::string key_;
};

}  // namespace

std::unique_ptr<Mapper> makeTemplateMapper(const Settings& settings, const ReadOptions& options) {
  return std::make_unique<TemplateMapper>(settings, options);
}

}  // namespace weir::mapping
