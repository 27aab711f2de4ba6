#include "engine/search/graph.hpp"

namespace weir::search {
namespace {

void collectFrom(const RowTable& triples, const Triple& key, std::vector<Triple>& out) {
  constexpr std::size_t fewerThanWorthAnIndex = 8;
  const auto add = [&](Slot slot) {
    const Row row = triples.row(slot);
    const auto fits = [&](Column column) { return !key[column] || key[column] == row[column]; };
    if (fits(0) && fits(1) && fits(2)) out.push_back({row[0], row[1], row[2]});
  };
  if (triples.slotCount() < fewerThanWorthAnIndex) return triples.forEach(add);
  Columns columns;
  columns.reserve(key.size());
  Triple values;
  for (Column column = 0; column < key.size(); ++column) {
    if (!key[column]) continue;
    values[columns.size()] = key[column];
    columns.push_back(column);
  }
  triples.finder(columns).forEach({values.data(), columns.size()}, add);
}

}  // namespace

void StoredGraph::collect(const Triple& key, std::vector<Triple>& out) const {
  QuadParts parts;
  parts.set(graphColumn);
  for (Column column = 0; column < key.size(); ++column) parts[column] = static_cast<bool>(key[column]);
  quads_.forEachWhile(parts, {key[0], key[1], key[2], name_}, [&](const Quad& quad) {
    out.push_back({quad[0], quad[1], quad[2]});
    return true;
  });
}

void MadeGraph::collect(const Triple& key, std::vector<Triple>& out) const {
  collectFrom(triples_, key, out);
}

bool WindowGraph::absorb() {
  constexpr std::size_t slack = 1024;
  bool hasChanged = false;
  for (const auto [row, weight] : inbox_) {
    const Weight change = triples_.add(row, weight).presenceChange();
    hasChanged |= change != 0;
    if (spellings_ && change > 0) spellings_->note(row[2]);
    if (spellings_ && change < 0) ++leftSinceSpelling_;
  }
  inbox_.clear();
  if (leftSinceSpelling_ > triples_.size() + slack) {
    spellings_.reset();
    leftSinceSpelling_ = 0;
  }
  return hasChanged;
}

void WindowGraph::collect(const Triple& key, std::vector<Triple>& out) const {
  collectFrom(triples_, key, out);
}

const Spellings* WindowGraph::spellings() const {
  if (!spellings_) {
    Spellings& all = spellings_.emplace();
    triples_.forEach([&](Slot slot) { all.note(triples_.row(slot)[2]); });
  }
  return &*spellings_;
}

std::size_t WindowGraph::memoryBytes() const {
  return inbox_.memoryBytes() + triples_.memoryBytes() + (spellings_ ? spellings_->memoryBytes() : 0);
}

std::size_t Gathering::add(const Source& source) {
  std::vector<Triple> triples;
  for (const auto& graph : source) {
    if (graph->origin() == Graph::Origin::Search) {
      graph->collect({}, triples);
    } else if (std::ranges::find(others_, graph) == others_.end()) {
      others_.push_back(graph);
    }
  }
  for (const Triple& triple : triples) add(triple);
  return triples.size() + others_.size();
}

Source Gathering::take() {
  if (!made_->empty()) others_.push_back(std::move(made_));
  return std::move(others_);
}

void Gathering::mark() const {
  made_->mark();
  for (const auto& graph : others_) graph->mark();
}

}  // namespace weir::search
