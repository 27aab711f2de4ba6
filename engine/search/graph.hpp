#pragma once

// The data that a search reads.

#include <array>
#include <memory>
#include <optional>

#include "engine/store/quad_table.hpp"
#include "engine/table/row_table.hpp"

namespace weir::search {

using Triple = std::array<Term, 3>;

/// A set of triples with indexes.
class Graph {
public:
  enum class Origin { Store, Window, Search };

  virtual ~Graph() = default;

  /// Adds the triples that agree with the key where it is bound, in no fixed order.
  virtual void collect(const Triple& key, std::vector<Triple>& out) const = 0;

  /// Null for a graph that a search has made, which XaLib never reads.
  [[nodiscard]] virtual const Spellings* spellings() const = 0;

  [[nodiscard]] virtual Origin origin() const = 0;
  virtual void mark() const = 0;
  [[nodiscard]] virtual std::size_t memoryBytes() const = 0;
};

/// A data source: the set union of some graphs.
using Source = std::vector<std::shared_ptr<const Graph>>;

class StoredGraph final : public Graph {
public:
  StoredGraph(const QuadTable& quads, Term name) : quads_(quads), name_(name) {}

  void collect(const Triple& key, std::vector<Triple>& out) const override;
  [[nodiscard]] const Spellings* spellings() const override { return &quads_.spellings(); }
  [[nodiscard]] Origin origin() const override { return Origin::Store; }
  void mark() const override { name_.mark(); }
  [[nodiscard]] std::size_t memoryBytes() const override { return 0; }

private:
  const QuadTable& quads_;
  Term name_;
};

/// What a `get` or the source of a `from` has found.
class MadeGraph final : public Graph {
public:
  void add(const Triple& triple) { triples_.add(triple, 1); }
  [[nodiscard]] bool empty() const { return triples_.empty(); }

  void collect(const Triple& key, std::vector<Triple>& out) const override;
  [[nodiscard]] const Spellings* spellings() const override { return nullptr; }
  [[nodiscard]] Origin origin() const override { return Origin::Search; }
  void mark() const override { triples_.mark(); }
  [[nodiscard]] std::size_t memoryBytes() const override { return sizeof(*this) + triples_.memoryBytes(); }

private:
  RowTable triples_{3};
};

/// The content of a window, with a count of each triple's copies.
class WindowGraph final : public Graph {
public:
  /// Where the window puts each triple that enters or leaves.
  Delta& inbox() { return inbox_; }

  /// Returns whether the set has changed.
  bool absorb();

  void collect(const Triple& key, std::vector<Triple>& out) const override;
  [[nodiscard]] const Spellings* spellings() const override;
  [[nodiscard]] Origin origin() const override { return Origin::Window; }
  void mark() const override { triples_.mark(); }
  [[nodiscard]] std::size_t memoryBytes() const override;

private:
  Delta inbox_{3};
  RowTable triples_{3};
  mutable std::optional<Spellings> spellings_;  ///< From their first use, until too many may be gone.
  std::size_t leftSinceSpelling_ = 0;
};

/// Unites triples and sources. Graphs of the dataset are referred to, not copied.
class Gathering {
public:
  void add(const Triple& triple) { made_->add(triple); }

  /// Returns how many triples it has copied.
  std::size_t add(const Source& source);

  Source take();
  void mark() const;
  [[nodiscard]] std::size_t memoryBytes() const { return made_->memoryBytes(); }

private:
  std::shared_ptr<MadeGraph> made_ = std::make_shared<MadeGraph>();
  Source others_;
};

}  // namespace weir::search
