#include "engine/algebra/dataset.hpp"

#include "engine/algebra/syntax.hpp"
#include "engine/query/query_types.hpp"

namespace weir::algebra {
namespace {

std::string nameOf(const ast::WindowClause& clause) {
  return keyOf(clause.name.value_or(clause.stream));
}

bool fits(const Place& name, const std::string& key) {
  return name.constant.empty() || name.constant == key;
}

std::vector<std::string> keysOf(const std::vector<ast::Term>& graphs, const Place& name) {
  std::set<std::string> keys;
  for (const ast::Term& graph : graphs) {
    if (fits(name, keyOf(graph))) keys.insert(keyOf(graph));
  }
  return {keys.begin(), keys.end()};
}

}  // namespace

// In SPARQL 1.1 §13.2 either clause replaces the whole dataset. With windows, each replaces only its own part.
Dataset::Dataset(const ast::Query& query, std::vector<std::string> streams, From from)
    : query_(query),
      streams_(std::move(streams)),
      isOneShot_(!hasWindows(query)),
      allNamedGraphs_(query.fromNamed.empty() &&
                      (!isOneShot_ || query.from.empty() || from == From::KeepsNamedGraphs)) {
  for (const ast::WindowClause& clause : query.windows) indexOf({clause.stream.value, clause.window});
  SyntaxWalk{.onPattern = [&](const ast::Pattern& block) {
    if (block.kind != ast::Pattern::Kind::Stream) return;
    this->streams(block.name.kind == ast::Term::Kind::Iri ? Place{{}, keyOf(block.name)} : Place{}, block.window);
  }}(query.select);
}

std::size_t Dataset::indexOf(const WindowSpec& window) {
  const auto index = static_cast<std::size_t>(std::ranges::find(windows_, window) - windows_.begin());
  if (index == windows_.size()) windows_.push_back(window);
  return index;
}

template <class Predicate>
std::vector<NamedWindow> Dataset::clausesWhere(Predicate predicate) {
  std::vector<NamedWindow> found;
  for (const ast::WindowClause& clause : query_.windows) {
    if (predicate(clause)) found.push_back({indexOf({clause.stream.value, clause.window}), nameOf(clause)});
  }
  return found;
}

Source Dataset::defaultGraph() {
  Source source;
  source.graphs = keysOf(query_.from, {});
  if (query_.from.empty() && (!isOneShot_ || query_.fromNamed.empty())) source.graphs.emplace_back();
  source.windows = clausesWhere([](const ast::WindowClause& clause) { return !clause.named; });
  return source;
}

Source Dataset::namedGraphs(const Place& name) {
  Source source;
  source.graph = name.variable;
  source.graphs = keysOf(query_.fromNamed, name);
  source.allNamedGraphs = allNamedGraphs_ && name.constant.empty();
  if (allNamedGraphs_ && !name.constant.empty()) source.graphs = {name.constant};
  source.windows = clausesWhere(
      [&](const ast::WindowClause& clause) { return clause.named && !clause.name && fits(name, nameOf(clause)); });
  return source;
}

Source Dataset::namedWindows(const Place& name) {
  Source source;
  source.graph = name.variable;
  source.inWindowBlock = true;
  source.windows = clausesWhere([&](const ast::WindowClause& clause) {
    return clause.name && (name.constant.empty() ? clause.named : name.constant == nameOf(clause));
  });
  return source;
}

Source Dataset::streams(const Place& name, const ast::Window& window) {
  Source source;
  source.graph = name.variable;
  source.inWindowBlock = true;
  const std::vector named{std::string(TermView(name.constant).text())};
  for (const std::string& stream : name.constant.empty() ? streams_ : named) {
    source.windows.push_back({indexOf({stream, window}), iriKey(stream)});
  }
  return source;
}

Source Dataset::allWindows() const {
  Source source;
  for (std::size_t index = 0; index < windows_.size(); ++index) source.windows.push_back({index, {}});
  return source;
}

std::vector<ast::Warning> Dataset::unreadWindows(const std::vector<Node>& nodes) const {
  std::vector<WindowSpec> read;
  for (const Node& node : nodes) {
    const auto* scan = std::get_if<Scan>(&node.operation);
    if (!scan || !scan->time.empty()) continue;
    for (const NamedWindow& window : scan->source.windows) read.push_back(windows_[window.index]);
  }
  std::vector<ast::Warning> warnings;
  for (const ast::WindowClause& clause : query_.windows) {
    if (std::ranges::find(read, WindowSpec{clause.stream.value, clause.window}) != read.end()) continue;
    std::string text = "no pattern reads the window " + std::string(clause.name ? "" : "on ") + nameOf(clause);
    if (clause.named)
      text += "; match it with " + std::string(clause.name ? "WINDOW " : "GRAPH ") + nameOf(clause) + " { }";
    warnings.push_back({text, clause.position});
  }
  return warnings;
}

}  // namespace weir::algebra
