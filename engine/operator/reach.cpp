#include <boost/container/static_vector.hpp>

#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// The pairs (s, n) where s is a source and a path of edges leads from s to n.
///
/// Each source has a spanning tree of what it reaches. Counting paths would fail on cycles; a tree does not. An edge
/// that leaves matters only to the trees that use it: they lose the branch below it, and then take back each of its
/// nodes that another edge still leads to.
class Reach final : public Operator {
public:
  Reach(Schema schema, const Operator& sources, Relation& edges, bool reflexive, Watchdog& watchdog)
      : Operator("Reach", std::move(schema)),
        input_(sources),
        edges_(edges),
        reflexive_(reflexive),
        watchdog_(watchdog),
        start_(sources.schema().width() - 1),
        end_(start_ + 1),
        edgeColumns_(edges.schema().columnsOf(this->schema().variables)),
        sources_(end_),
        reached_(end_ + 1),
        bySource_(reached_.finder(firstColumns(end_))),
        byNode_(reached_.finder(contextAnd(firstColumns(end_ + 1), end_))),
        net_(end_ + 1) {}

  void mark() const override {
    sources_.mark();
    reached_.mark();  // Parents are sources or reached nodes.
  }

  [[nodiscard]] std::size_t stateBytes() const override {
    return sources_.memoryBytes() + reached_.memoryBytes() + net_.memoryBytes() + parents_.capacity() * sizeof(Term);
  }

private:
  /// The context (at most a window and an element), a source and a node; or an edge, in the same layout.
  using Pair = boost::container::static_vector<Term, 4>;

  void step(const Tick& /*tick*/) override {
    const Delta& edgeChanges = edges_.absorb();
    if (edgeChanges.empty() && input_.output().empty()) return;
    RowTable edges(end_ + 1);
    Pair edge(end_ + 1);
    for (const auto [row, weight] : edgeChanges) {
      gather(row, edgeColumns_, edge.data());
      edges.add(rowOf(edge), weight);
    }
    RowTable sources(end_);
    sources.addAll(input_.output());

    forEachSigned(sources, -1, [&](Row source) { removeSource(source); });
    std::vector<Pair> cut;
    forEachSigned(edges, -1, [&](Row gone) { cutBranches(gone, cut); });
    for (const Pair& pair : cut) reattach(pair);
    forEachSigned(edges, 1, [&](Row added) { followNewEdge(added); });
    forEachSigned(sources, 1, [&](Row source) { addSource(source); });
    net_.drainInto(out());
  }

  void addSource(Row source) {
    sources_.add(source, 1);
    const Pair root = withNode(source, source[start_]);
    if (reflexive_) net_.add(rowOf(root), 1);
    growFrom(root);
  }

  void removeSource(Row source) {
    sources_.add(source, -1);
    if (reflexive_) net_.add(rowOf(withNode(source, source[start_])), -1);
    for (const Pair& pair : pairsOf(bySource_, source)) detach(pair);
  }

  void cutBranches(Row edge, std::vector<Pair>& cut) {
    std::size_t next = cut.size();
    const auto cutIfChild = [&](const Pair& pair, Term parent) {
      const Slot slot = reached_.find(rowOf(pair));
      if (slot == noSlot || parents_[slot] != parent) return;
      detach(pair);
      cut.push_back(pair);
    };
    for (const Pair& pair : pairsOf(byNode_, rowOf(inContext(edge, edge[end_])))) cutIfChild(pair, edge[start_]);
    for (; next < cut.size(); ++next) {
      const Pair pair = cut[next];  // NOLINT(performance-unnecessary-copy-initialization): `cut` grows below.
      if (pair[end_] == pair[start_]) continue;  // The source's children hang on the root, not on the cycle back to it.
      for (const Term node : successors(pair)) cutIfChild(withNode(rowOf(pair), node), pair[end_]);
    }
  }

  void reattach(const Pair& pair) {
    if (reached_.find(rowOf(pair)) != noSlot) return;
    for (const Term parent : neighbours(pair, backward_, end_, start_)) {
      if (parent != pair[start_] && reached_.find(rowOf(withNode(rowOf(pair), parent))) == noSlot) continue;
      attach(pair, parent);
      return growFrom(pair);
    }
  }

  void followNewEdge(Row edge) {
    const Pair tail = inContext(edge, edge[start_]);
    std::vector<Pair> arrivals = pairsOf(byNode_, rowOf(tail));
    if (sources_.find(rowOf(tail)) != noSlot) arrivals.push_back(tail);
    for (const Pair& arrival : arrivals) {
      const Pair pair = withNode(rowOf(arrival), edge[end_]);
      if (attach(pair, edge[start_])) growFrom(pair);
    }
  }

  /// Breadth first, which keeps the trees shallow.
  void growFrom(const Pair& first) {
    std::vector<Pair> queue{first};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Pair pair = queue[next];
      for (const Term node : successors(pair)) {
        const Pair child = withNode(rowOf(pair), node);
        if (attach(child, pair[end_])) queue.push_back(child);
      }
    }
  }

  bool attach(const Pair& pair, Term parent) {
    if (reached_.find(rowOf(pair)) != noSlot) return false;
    const Slot slot = reached_.add(rowOf(pair), 1).slot;
    if (slot >= parents_.size()) parents_.resize(slot + 1);
    parents_[slot] = parent;
    note(pair, 1);
    return true;
  }

  void detach(const Pair& pair) {
    reached_.add(rowOf(pair), -1);
    note(pair, -1);
  }

  void note(const Pair& pair, Weight weight) {
    if (!reflexive_ || pair[start_] != pair[end_]) net_.add(rowOf(pair), weight);
  }

  const std::vector<Term>& successors(const Pair& pair) { return neighbours(pair, forward_, start_, end_); }

  /// The `far` ends of the edges whose `near` end is the pair's node; valid until the next call.
  const std::vector<Term>& neighbours(const Pair& pair, std::unique_ptr<Relation::Probe>& probe, Column near,
                                      Column far) {
    if (!probe) probe = edges_.probe(contextAnd(edgeColumns_, near));
    found_.clear();
    probe->collect(rowOf(inContext(rowOf(pair), pair[end_])), found_);
    watchdog_.spend(found_.size() + 1);
    neighbours_.clear();
    for (const auto edge : found_) neighbours_.push_back(edge.row[edgeColumns_[far]]);
    return neighbours_;
  }

  template <class Visit>
  static void forEachSigned(const RowTable& changes, Weight sign, Visit visit) {
    changes.forEach([&](Slot slot) {
      if (changes.weight(slot) * sign > 0) visit(changes.row(slot));
    });
  }

  [[nodiscard]] std::vector<Pair> pairsOf(const RowTable::Finder& finder, Row key) const {
    std::vector<Pair> pairs;
    finder.forEach(key, [&](Slot slot) { pairs.push_back(withNode(reached_.row(slot), reached_.row(slot)[end_])); });
    return pairs;
  }

  [[nodiscard]] Columns contextAnd(Columns columns, Column end) const {
    columns[start_] = columns[end];
    columns.resize(start_ + 1);
    return columns;
  }

  static Row rowOf(const Pair& pair) { return {pair.data(), pair.size()}; }
  [[nodiscard]] Pair inContext(Row row, Term node) const { return followedBy(row.first(start_), node); }
  [[nodiscard]] Pair withNode(Row row, Term node) const { return followedBy(row.first(end_), node); }

  static Pair followedBy(Row row, Term last) {
    Pair pair(row.size() + 1, last);
    copyRow(row, pair.data());
    return pair;
  }

  const Operator& input_;
  Relation& edges_;
  bool reflexive_;
  Watchdog& watchdog_;
  Column start_;
  Column end_;
  Columns edgeColumns_;
  RowTable sources_;
  RowTable reached_;           ///< By one edge or more.
  std::vector<Term> parents_;  ///< By slot of `reached_`.
  RowTable::Finder bySource_;
  RowTable::Finder byNode_;
  RowTable net_;
  std::unique_ptr<Relation::Probe> forward_;
  std::unique_ptr<Relation::Probe> backward_;
  Delta found_{edges_.schema().width()};
  std::vector<Term> neighbours_;
};

}  // namespace

OperatorPtr makeReach(Schema schema, const Operator& sources, Relation& edges, bool reflexive, Watchdog& watchdog) {
  return std::make_unique<Reach>(std::move(schema), sources, edges, reflexive, watchdog);
}

}  // namespace weir
