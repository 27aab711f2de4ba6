#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/engine.hpp"

namespace weir::test {

using Lines = std::vector<std::string>;

/// Seconds since 1970.
Instant at(double seconds);

/// TriG for one element, with its time in seconds.
std::string element(double seconds, const std::string& triples, const std::string& name = {});

/// `<urn:x>` as `x`, a literal as its text, and no term as `-`.
std::string shortened(TermView term);

/// The prefixes are `:` for `urn:`, `xsd:` and `prov:`. `parsed` adds them too.
std::string withPrefixes(const std::string& text);
ast::Query parsed(const std::string& query);

/// An engine that takes text, and notes each report as "seconds: row | row".
class Harness final : public EngineListener {
public:
  explicit Harness(EngineOptions options = {}) : engine(std::move(options), *this) {}

  QueryStatus add(const std::string& query, const std::string& name = "q", bool fromEarliest = false);
  FeedResult feed(const std::string& trig, const std::string& stream = "s", const FeedOptions& options = {});
  void complete(double seconds, const std::string& stream = "s") { engine.complete(stream, at(seconds), now); }
  void configure(const StreamSettings& settings, const std::string& stream = "s");
  void load(const std::string& trig, LoadMode mode = LoadMode::Merge);
  void tick(double seconds) { engine.tick(now = at(seconds)); }
  std::string answer(const std::string& query);

  /// The reports since the last call.
  Lines reports(const std::string& query = "q") { return std::exchange(lines_[query], {}); }

  /// For `add` and `answer`. Tequila gets the prefixes, and XaLib the variables _a to _d, named a to d.
  ast::Language language = ast::Language::Sparql;
  std::map<std::string, std::string> files;  ///< For Tequila to import.
  [[nodiscard]] QueryRequest request(const std::string& query) const;

  Instant now = at(1000);
  std::vector<Report> received;
  Engine engine;

private:
  void onReport(const Report& report) override;

  std::map<std::string, Lines> lines_;
};

}  // namespace weir::test
