#include "tests/engine/query/harness.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/rdf/read.hpp"
#include "grammar/parse.hpp"

namespace weir::test {
namespace {

Statements statementsOf(const std::string& trig) {
  return readRdf(withPrefixes(trig), {RdfSyntax::TriG});
}

std::string rowsOf(const Report& report) {
  if (report.head->kind == ResultKind::Boolean) return report.boolean ? "true" : "false";
  std::string text;
  for (std::size_t row = 0; row < report.rows.size(); ++row) {
    for (std::size_t column = 0; column < report.rows.width(); ++column) {
      text += (column != 0 ? " " : row != 0 ? " | " : "") + shortened(report.rows.at(row, column));
    }
  }
  return text;
}

}  // namespace

Instant at(double seconds) {
  return Instant(std::chrono::milliseconds(std::llround(seconds * 1000)));
}

std::string element(double seconds, const std::string& triples, const std::string& name) {
  const std::string graph =
      name.empty() ? fmt::format(":e{}", std::hash<std::string>()(fmt::format("{}{}", seconds, triples))) : name;
  return fmt::format("{0} prov:generatedAtTime {1} . {0} {{ {2} }}\n", graph, std::llround(seconds * 1000), triples);
}

std::string shortened(TermView term) {
  if (!term) return "-";
  return std::string(term.text().substr(term.isIri() && term.text().starts_with("urn:") ? 4 : 0));
}

std::string withPrefixes(const std::string& text) {
  return "PREFIX : <urn:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX prov: <http://www.w3.org/ns/prov#>\n" +
         text;
}

ast::Query parsed(const std::string& query) {
  return parseQuery(withPrefixes(query));
}

QueryRequest Harness::request(const std::string& query) const {
  const std::string variables = R"(var _a = Var("a"), _b = Var("b"), _c = Var("c"), _d = Var("d");)";
  const std::string text = language == ast::Language::XaLib ? variables + '\n' + query : withPrefixes(query);
  const auto importer = [this](const std::string& path) {
    return files.contains(path) ? std::optional(files.at(path)) : std::nullopt;
  };
  return {.text = text, .query = parseQuery(text, {.language = language, .importer = importer})};
}

QueryStatus Harness::add(const std::string& query, const std::string& name, bool fromEarliest) {
  QueryRequest made = request(query);
  made.name = name;
  made.fromEarliest = fromEarliest;
  return engine.registerQuery(std::move(made), now).status;
}

FeedResult Harness::feed(const std::string& trig, const std::string& stream, const FeedOptions& options) {
  return engine.feed(stream, std::make_shared<const Message>(makeMessage(statementsOf(trig))), options, now);
}

void Harness::configure(const StreamSettings& settings, const std::string& stream) {
  engine.configureStream(stream, [&](StreamSettings& target) { target = settings; }, now);
}

void Harness::load(const std::string& trig, LoadMode mode) {
  engine.load({}, statementsOf(trig), mode);
}

std::string Harness::answer(const std::string& query) {
  return rowsOf(engine.answer(request(query).query, now));
}

void Harness::onReport(const Report& report) {
  received.push_back(report);
  const std::string rows = rowsOf(report);
  const double seconds = std::chrono::duration<double>(report.time.time_since_epoch()).count();
  lines_[report.head->source].push_back(fmt::format("{}:{}{}", seconds, rows.empty() ? "" : " ", rows));
}

}  // namespace weir::test
