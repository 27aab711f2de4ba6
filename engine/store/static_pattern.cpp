#include "engine/store/static_pattern.hpp"

#include "engine/table/sampling.hpp"

namespace weir {
namespace {

constexpr std::size_t countingLimit = 1024;

Column placeOf(Column column, const Columns& columns) {
  const auto found = std::ranges::find(columns, column);
  return found == columns.end() ? noColumn : static_cast<Column>(found - columns.begin());
}

}  // namespace

StaticPattern::StaticPattern(const Store& store, const PatternShape& shape, std::optional<std::vector<Term>> graphs)
    : quads_(store.quads()), shape_(shape), graphs_(std::move(graphs)) {}

bool StaticPattern::reads(Term graph) const {
  return graphs_ ? std::ranges::find(*graphs_, graph) != graphs_->end() : static_cast<bool>(graph);
}

bool StaticPattern::match(Row quad, PatternRow& row) const {
  for (Column part = 0; part < quad.size(); ++part) {
    if (!shape_.parts[part].accept(quad[part], row.data())) return false;
  }
  return reads(quad[graphColumn]);
}

Quad StaticPattern::quadOf(Row row) const {
  Quad quad;
  for (Column part = 0; part < quad.size(); ++part) {
    const auto& [constant, column, repeats] = shape_.parts[part];
    quad[part] = column == noColumn ? constant : row[column];
  }
  return quad;
}

Weight StaticPattern::copiesIn(std::span<const Term> graphs, Quad quad) const {
  return std::ranges::count_if(graphs, [&](Term graph) {
    quad[graphColumn] = graph;
    return quads_.contains(quad);
  });
}

bool StaticPattern::contains(Row row) const {
  const Quad quad = quadOf(row);
  if (graphPart().column == noColumn) return copiesIn(*graphs_, quad) != 0;
  return reads(quad[graphColumn]) && quads_.contains(quad);
}

StaticPattern::Probe StaticPattern::probe(const Columns& columns) const {
  Probe probe{};
  for (Column part = 0; part <= graphColumn; ++part) {
    const Column place = probe.keyColumns[part] = placeOf(shape_.parts[part].column, columns);
    probe.parts[part] = place != noColumn || shape_.parts[part].constant || (part == graphColumn && graphs_);
  }
  return probe;
}

/// Calls `visit(row)` until it returns false.
template <class Visit>
void StaticPattern::visitMatches(const Probe& probe, Row key, Visit visit) const {
  Quad indexKey;
  for (Column part = 0; part <= graphColumn; ++part) {
    indexKey[part] = probe.keyColumns[part] == noColumn ? shape_.parts[part].constant : key[probe.keyColumns[part]];
  }
  bool more = true;
  const auto visitGraph = [&](std::span<const Term> mergedEarlier) {
    PatternRow row;
    quads_.forEachWhile(probe.parts, indexKey, [&](const Quad& quad) {
      if (!match(quad, row)) return true;
      if (!mergedEarlier.empty() && copiesIn(mergedEarlier, quadOf(row)) != 0) return true;
      more = visit(Row(row.data(), shape_.width));
      return more;
    });
  };
  if (!graphs_ || probe.keyColumns[graphColumn] != noColumn) return visitGraph({});
  for (std::size_t n = 0; more && n < graphs_->size(); ++n) {
    indexKey[graphColumn] = (*graphs_)[n];
    visitGraph({graphs_->data(), merges() ? n : 0});
  }
}

void StaticPattern::collect(const Probe& probe, Row key, Delta& out) const {
  visitMatches(probe, key, [&](Row row) {
    out.add(row, 1);
    return true;
  });
}

void StaticPattern::collectChanges(const StoreChange& change, RowTable& out) const {
  RowTable copies(shape_.width);
  PatternRow row;
  change.quads.forEach([&](Slot slot) {
    if (!match(change.quads.row(slot), row)) return;
    (merges() ? copies : out).add({row.data(), shape_.width}, change.quads.weight(slot));
  });
  copies.forEach([&](Slot slot) {
    const Weight now = copiesIn(*graphs_, quadOf(copies.row(slot)));
    if (now == 0 || now == copies.weight(slot)) out.add(copies.row(slot), now == 0 ? -1 : 1);
  });
}

double StaticPattern::estimateSize() const {
  if (quads_.empty()) return 0;
  std::size_t counted = 0;
  visitMatches(probe({}), {}, [&](Row) { return ++counted < countingLimit; });
  if (counted < countingLimit) return static_cast<double>(counted);
  const std::vector<Slot> sample = sampleSlots(quads_, countingLimit);
  PatternRow row;
  const auto matching = std::ranges::count_if(sample, [&](Slot slot) { return match(quads_.row(slot), row); });
  return static_cast<double>(
      std::max(counted, quads_.size() * static_cast<std::size_t>(matching) / std::max<std::size_t>(1, sample.size())));
}

double StaticPattern::fanout(const Columns& columns) const {
  constexpr std::size_t sampleSize = 16;
  if (columns.empty()) return estimateSize();
  const Probe keyed = probe(columns);
  std::size_t sampled = 0;
  std::size_t total = 0;
  visitMatches(probe({}), {}, [&](Row row) {
    PatternRow key;
    gather(row, columns, key.data());
    const std::size_t limit = total + countingLimit;
    visitMatches(keyed, {key.data(), columns.size()}, [&](Row) { return ++total < limit; });
    return ++sampled < sampleSize;
  });
  return static_cast<double>(total) / static_cast<double>(std::max<std::size_t>(1, sampled));
}

}  // namespace weir
