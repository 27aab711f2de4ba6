#pragma once

#include "engine/operator/operator.hpp"
#include "engine/remote/remote_data.hpp"
#include "engine/table/pattern_shape.hpp"
#include "engine/term/dictionary.hpp"

namespace weir {

/// A graph of FROM that is not stored. Like a window, it sends the patterns that read it the matches that come and go.
class FetchedGraph {
public:
  /// The caller keeps `name` alive.
  FetchedGraph(Term name, RemoteData& remote, const Store& store, Dictionary& dictionary)
      : name_(name),
        request_{std::string(name.view().text())},
        remote_(remote),
        store_(store),
        dictionary_(dictionary) {}

  [[nodiscard]] Term name() const { return name_; }
  void addPattern(const PatternShape& shape, Delta& inbox) { patterns_.push_back({shape, &inbox}); }

  /// Sends what has changed since the last call. Once a graph of its name is stored, it is empty for good.
  void update();

private:
  struct Pattern {
    PatternShape shape;
    Delta* inbox;
  };

  void count(const TermTable* quads, Weight weight, RowTable& net);

  Term name_;
  RemoteRequest request_;
  RemoteData& remote_;
  const Store& store_;
  Dictionary& dictionary_;
  std::vector<Pattern> patterns_;
  std::shared_ptr<const TermTable> shown_;
};

}  // namespace weir
