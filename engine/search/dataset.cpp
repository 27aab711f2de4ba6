#include "engine/search/dataset.hpp"

namespace weir::search {

PatternShape anyTriple() {
  PatternShape shape{.width = 3};
  for (Column column = 0; column < shape.width; ++column) shape.parts[column].column = column;
  return shape;
}

Dataset::Dataset(const algebra::Search& search, std::deque<Window>& windows, const Store& store, Dictionary& dictionary)
    : store_(store), readsAllStored_(search.namedGraphs.allNamedGraphs) {
  for (Window& window : windows) {
    window.addPattern({anyTriple(), {}, false, &windows_.emplace_back(std::make_shared<WindowGraph>())->inbox()});
  }
  for (const std::string& key : search.defaultGraph.graphs) {
    default_.push_back(
        std::make_shared<StoredGraph>(store.quads(), defaultNames_.emplace_back(dictionary.intern(key))));
  }
  for (const algebra::NamedWindow& window : search.defaultGraph.windows) default_.push_back(windows_[window.index]);
  for (const algebra::NamedWindow& window : search.namedGraphs.windows) {
    named_[window.name].push_back(windows_[window.index]);
  }
  for (const std::string& key : search.namedGraphs.graphs) {
    named_[key].push_back(std::make_shared<StoredGraph>(store.quads(), dictionary.intern(key)));
  }
  for (const std::string& key : search.listed) listed_.push_back(dictionary.intern(key));
}

Delta& Dataset::addFetched(Term name) {
  const auto& graph = windows_.emplace_back(std::make_shared<WindowGraph>());
  if (std::ranges::count(defaultNames_, name) != 0) default_.push_back(graph);
  if (const auto found = named_.find(name.view().key()); found != named_.end()) found->second.push_back(graph);
  return graph->inbox();
}

Source Dataset::named(Term name) const {
  if (!name.view().isIri()) return {};
  if (const auto found = named_.find(name.view().key()); found != named_.end()) return found->second;
  if (!readsAllStored_ || !store_.hasGraph(name)) return {};
  return {std::make_shared<StoredGraph>(store_.quads(), name)};
}

bool Dataset::absorb() {
  bool hasChanged = false;
  for (const auto& window : windows_) hasChanged |= window->absorb();
  return hasChanged;
}

bool Dataset::isConcernedBy(const StoreChange& change, bool readsNamedGraphs) const {
  bool isConcerned = false;
  change.quads.forEach([&](Slot slot) {
    const Term graph = change.quads.row(slot)[graphColumn];
    isConcerned |= (graph && readsNamedGraphs) || std::ranges::count(defaultNames_, graph) != 0;
  });
  return isConcerned;
}

void Dataset::mark() const {
  for (const auto& window : windows_) window->mark();
  for (const Term name : defaultNames_) name.mark();
  for (const Term name : listed_) name.mark();
  for (const auto& [name, source] : named_) {
    for (const auto& graph : source) graph->mark();
  }
}

std::size_t Dataset::memoryBytes() const {
  std::size_t bytes = 0;
  for (const auto& window : windows_) bytes += window->memoryBytes();
  return bytes;
}

}  // namespace weir::search
