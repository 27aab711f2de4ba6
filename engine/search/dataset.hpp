#pragma once

#include <deque>
#include <map>

#include "engine/algebra/algebra.hpp"
#include "engine/search/graph.hpp"
#include "engine/store/store.hpp"
#include "engine/window/window.hpp"

namespace weir::search {

/// The pattern `?s ?p ?o`.
PatternShape anyTriple();

/// The stored graphs and the windows that one query can read.
class Dataset {
public:
  /// Has the windows send it all their triples.
  Dataset(const algebra::Search& search, std::deque<Window>& windows, const Store& store, Dictionary& dictionary);

  /// Adds to a graph of FROM or FROM NAMED the triples that are put into the inbox.
  Delta& addFetched(Term name);

  [[nodiscard]] const Source& defaultGraph() const { return default_; }

  /// Empty if there is no such graph or window.
  [[nodiscard]] Source named(Term name) const;

  /// The names that the query lists, in the order written.
  [[nodiscard]] const std::vector<Term>& listed() const { return listed_; }

  /// Takes in what the windows have sent, and returns whether that has changed anything.
  bool absorb();

  [[nodiscard]] bool isConcernedBy(const StoreChange& change, bool readsNamedGraphs) const;
  void mark() const;
  [[nodiscard]] std::size_t memoryBytes() const;

private:
  const Store& store_;
  std::vector<std::shared_ptr<WindowGraph>> windows_;
  Source default_;
  std::vector<Term> defaultNames_;  ///< Of its stored graphs.
  std::map<std::string, Source, std::less<>> named_;
  bool readsAllStored_;
  std::vector<Term> listed_;
};

}  // namespace weir::search
