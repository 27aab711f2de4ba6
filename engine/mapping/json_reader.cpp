#include <fmt/core.h>

#include <algorithm>

#include "engine/json/fault.hpp"
#include "engine/json/parser.hpp"
#include "engine/mapping/readers.hpp"
#include "engine/mapping/recognise.hpp"
#include "engine/rdf/json/context_processor.hpp"
#include "engine/rdf/json/read_json.hpp"
#include "engine/rdf/json_splitter.hpp"

namespace weir::mapping {
namespace {

/// No field has a longer name, and stopping here keeps long keys from being copied for all that they hold.
constexpr std::size_t longestPath = 512;

Field fieldOf(const json::Value& value) {
  const Field::Kind kind = value.isString()    ? Field::Kind::Text
                           : value.isNumber()  ? Field::Kind::Number
                           : value.isBoolean() ? Field::Kind::Boolean
                           : value.isNull()    ? Field::Kind::Empty
                                               : Field::Kind::Container;
  return {kind, value.text(), &value};
}

/// Finds the fields in an object. A nested value's name is the keys and indexes that lead to it, joined by `_`.
class FieldFinder {
public:
  explicit FieldFinder(FieldNames& names) : names_(names), fields_(names.size()), claims_(names.size()) {}

  std::span<const Field> find(const json::Value& object) {
    std::ranges::fill(fields_, Field());
    std::ranges::fill(claims_, Claim());
    if (!fields_.empty()) visitParts(object);
    for (std::size_t n = 0; n < claims_.size(); ++n) {
      if (claims_[n].rival == nullptr) continue;
      throw json::Fault(claims_[n].rival->start(),
                        fmt::format("two keys could be the field '{}'; write its name just as one of them is written",
                                    printable(names_.name(n))));
    }
    return fields_;
  }

private:
  struct Claim {
    bool isExact = false;
    const json::Value* rival = nullptr;  ///< Another value whose name fits as well.
  };

  void visitParts(const json::Value& container) {
    for (const auto [key, value] : container.members()) visit(key.text(), value);
    if (!container.isArray()) return;
    std::size_t index = 0;
    for (const json::Value& item : container.items()) visit(std::to_string(index++), item);
  }

  void visit(std::string_view key, const json::Value& value) {
    const std::size_t before = path_.size();
    if (before + key.size() > longestPath) return;
    if (const auto match = names_.match(before == 0 ? key : path_.append(key))) claim(*match, value);
    if (value.isObject() || value.isArray()) {
      path_.resize(before);
      path_.append(key).append(1, '_');
      visitParts(value);
    }
    path_.resize(before);
  }

  void claim(FieldNames::Match match, const json::Value& value) {
    Claim& claim = claims_[match.field];
    if (fields_[match.field].kind == Field::Kind::Absent || (match.isExact && !claim.isExact)) {
      fields_[match.field] = fieldOf(value);
      claim = {match.isExact};
    } else if (match.isExact == claim.isExact) {
      claim.rival = &value;
    }
  }

  FieldNames& names_;
  std::vector<Field> fields_;
  std::vector<Claim> claims_;
  std::string path_;
};

class RecordReader {
public:
  RecordReader(const ReadOptions& options, Mapper& mapper, ElementWriter& output)
      : options_(options), mapper_(mapper), output_(output), finder_(mapper.fields()) {}

  /// Takes whole documents, and their place in the input.
  void read(std::string_view text, Position start) {
    try {
      if (!rdf_) readRecords(text, start.line);
    } catch (const json::Fault& fault) {
      throw fault.locatedIn(text, start);
    }
    if (rdf_) rdf_->read(text, start);
  }

private:
  void readRecords(std::string_view text, std::uint64_t line) {
    json::Parser parser(text, options_.maxDepth, line);
    jsonld::ContextProcessor contexts(options_.base, options_.jsonLdContexts.get(), text.size());
    while (!parser.atEnd()) {
      const auto origin = std::make_shared<const jsonld::Origin>(jsonld::Origin{options_.base, parser.next()});
      for (const json::Value& item : origin->document.root().items()) {
        if (!hasRecords_ && isRdfObject(item)) {
          rdf_.emplace(std::nullopt, options_, output_.blocks());
          return;
        }
        hasRecords_ = true;
        map({item, origin, contexts});
        const auto done = static_cast<std::size_t>(item.start() - text.data()) + item.text().size();
        output_.reserveFor(done, text.size() - done);
      }
    }
  }

  void map(const JsonObject& object) {
    const json::Value& value = object.value;
    if (!value.isObject()) throw json::Fault(value.start(), "a record is a JSON object, not " + describe(value));
    try {
      mapper_.map({finder_.find(value), value.line(), &object}, output_);
    } catch (const InputError& error) {
      throw json::Fault(value.start(), error.what());
    }
  }

  const ReadOptions& options_;
  Mapper& mapper_;
  ElementWriter& output_;
  FieldFinder finder_;
  bool hasRecords_ = false;
  std::optional<JsonSeries> rdf_;
};

}  // namespace

void readJsonRecords(TextInput& input, const ReadOptions& options, Mapper& mapper, ElementWriter& output) {
  RecordReader reader(options, mapper, output);
  if (!input.isStreamed()) return reader.read(input.takeRest(), {1, 1});
  splitJson(input, [&](std::string_view text, Position start) { reader.read(text, start); });
}

}  // namespace weir::mapping
