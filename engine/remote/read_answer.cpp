#include "engine/remote/read_answer.hpp"

#include <algorithm>

#include "engine/json/fault.hpp"
#include "engine/json/parser.hpp"
#include "engine/rdf/encoding.hpp"
#include "engine/rdf/xml/parser.hpp"
#include "engine/remote/answer_builder.hpp"

namespace weir {
namespace {

constexpr std::size_t deepestResults = 32;
constexpr const char* notSolutions = "expected the solutions of a SELECT, as SPARQL results in JSON or XML";

std::string_view stringIn(const json::Value& object, std::string_view key) {
  const json::Value* value = object.find(key);
  return value && value->isString() ? value->text() : std::string_view();
}

/// SPARQL 1.1 Query Results JSON Format §3.
void readJsonSolutions(const std::string& text, AnswerBuilder& answer) {
  try {
    const json::Document document = json::Parser(text, deepestResults).next();
    const json::Value* results = document.root().find("results");
    const json::Value* bindings = results ? results->find("bindings") : nullptr;
    if (!bindings || !bindings->isArray()) throw InputError(notSolutions);
    for (const json::Value& solution : bindings->items()) {
      if (!solution.isObject()) throw json::Fault(solution.start(), "a solution must be an object");
      for (const auto [name, term] : solution.members()) {
        const json::Value* value = term.find("value");
        if (!value || !value->isString()) throw json::Fault(term.start(), "a term must have a string as its value");
        answer.bind(name.text(),
                    {stringIn(term, "type"), value->text(), stringIn(term, "datatype"), stringIn(term, "xml:lang")});
      }
      answer.endRow();
    }
  } catch (const json::Fault& fault) {
    throw fault.locatedIn(text);
  }
}

/// SPARQL Query Results XML Format §2.
class XmlSolutions final : public xml::Handler {
public:
  explicit XmlSolutions(AnswerBuilder& answer) : answer_(answer) {}

  [[nodiscard]] bool hasResults() const { return hasResults_; }

private:
  /// The depths of the elements sparql, results, result, binding and a term's own.
  enum Depth { Root = 1, Results, Result, Binding, Value };

  void startElement(const xml::Name& name, std::span<const xml::Attribute> attributes) override {
    const auto attribute = [&](std::string_view local) {
      const auto found = std::ranges::find(attributes, local, [](const auto& each) { return each.name.local; });
      return found == attributes.end() ? std::string_view() : found->value;
    };
    ++depth_;
    if (depth_ == Root && name.local != "sparql") throw InputError(notSolutions);
    if (depth_ == Results) hasResults_ |= name.local == "results";
    if (depth_ == Binding) variable_ = attribute("name");
    if (depth_ != Value) return;
    text_.clear();
    datatype_ = attribute("datatype");
    language_ = attribute("lang");
  }

  void endElement(const xml::Name& name) override {
    if (depth_ == Value) {
      answer_.bind(variable_, {name.local, name.local == "literal" ? text_ : trimmed(text_), datatype_, language_});
    }
    if (depth_-- == Result && name.local == "result") answer_.endRow();
  }

  void text(std::string_view text) override {
    if (depth_ == Value) text_ += text;
  }

  void comment(std::string_view /*text*/) override {}
  void instruction(std::string_view /*target*/, std::string_view /*data*/) override {}

  AnswerBuilder& answer_;
  int depth_ = 0;
  bool hasResults_ = false;
  std::string variable_;
  std::string text_;
  std::string datatype_;
  std::string language_;
};

}  // namespace

RemoteAnswer readDocument(const RemoteRequest& request, std::string bytes, const ReadOptions& options) {
  Statements statements = readRdf(std::move(bytes), options);
  AnswerBuilder builder(request, 4);
  for (const Statement& statement : statements.list) {
    std::size_t column = 0;
    for (const TermView term : {statement.subject, statement.predicate, statement.object, statement.graph}) {
      builder.set(column++, term);
    }
    builder.endRow();
  }
  RemoteAnswer answer = builder.take();
  answer.warnings = std::move(statements.warnings);
  return answer;
}

RemoteAnswer readSolutions(const RemoteRequest& request, std::string bytes, std::string_view charset) {
  AnswerBuilder builder(request, request.variables.size());
  const std::size_t opening = bytes.find_first_of("{<");
  if (opening == std::string::npos) throw InputError(notSolutions);
  if (bytes[opening] == '{') {
    readJsonSolutions(decodeText(std::move(bytes), charset), builder);
    return builder.take();
  }
  TextInput input(std::move(bytes), charset);
  XmlSolutions solutions(builder);
  xml::Parser(input, deepestResults).parse(solutions);
  if (!solutions.hasResults()) throw InputError(notSolutions);
  return builder.take();
}

}  // namespace weir
