// How the machine reads its data source, and makes graphs and rows of what it finds.

#include "engine/search/machine.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::search {
namespace {

bool precedes(const Triple& a, const Triple& b) {
  for (Column column = 0; column < a.size(); ++column) {
    if (a[column] != b[column]) return a[column].view().key() < b[column].view().key();
  }
  return false;
}

std::vector<Triple> triplesOf(const Source& source) {
  std::vector<Triple> triples;
  for (const auto& graph : source) graph->collect({}, triples);
  return triples;
}

}  // namespace

bool Machine::lookUp(const Instruction& instruction) {
  const std::size_t first = candidates_.size();
  findCandidates(instruction);
  const std::size_t count = candidates_.size() - first;
  if (count == 0) return false;
  if (count == 1) {
    const Triple only = candidates_.back();
    candidates_.pop_back();
    return accept(instruction, only);
  }
  Choice& choice = pushChoice(at_.next);
  choice.first = choice.untried = static_cast<Index>(first);
  return false;  // Backtracking takes the first.
}

/// A candidate has a term for each of the instruction's arguments.
void Machine::findCandidates(const Instruction& instruction) {
  const std::vector<Argument>& arguments = instruction.arguments;
  const auto isByValue = [&](const Argument& argument) {
    return code_.isXaLib && (argument.cell == none || variable(argument.cell).byValue);
  };
  const std::size_t first = candidates_.size();
  const Term lead = valueOf(arguments[0]);
  if (instruction.op == Op::EachGraph) {
    if (lead) return candidates_.push_back({lead});
    for (const Term name : dataset_.listed()) candidates_.push_back({name});
    return;
  }
  if (instruction.op == Op::Triplet) {
    collect({lead, valueOf(arguments[1]), valueOf(arguments[2])}, isByValue(arguments[2]));
  } else if (instruction.op == Op::ArcsOut) {
    collect({lead, valueOf(arguments[1]), {}}, false);
    keepColumns(first, 0, 1);
  } else if (instruction.op == Op::ArcsIn) {
    collect({Term(), valueOf(arguments[1]), lead}, isByValue(arguments[0]));
    keepColumns(first, 2, 1);
    for (std::size_t n = first; lead && n < candidates_.size(); ++n) candidates_[n][0] = lead;
  } else {
    collect({Term(), Term(), lead}, false);
    keepColumns(first, 2, noColumn);
    const auto literals =
        std::ranges::remove_if(candidates_.begin() + static_cast<std::ptrdiff_t>(first), candidates_.end(),
                               [](const Triple& each) { return each[0].view().isLiteral(); });
    candidates_.erase(literals.begin(), literals.end());
    const std::size_t subjects = candidates_.size();
    collect({lead, Term(), Term()}, false);
    keepColumns(subjects, 0, noColumn);
  }
  sortCandidates(first);
}

void Machine::collect(Triple key, bool objectByValue) {
  const std::size_t before = candidates_.size();
  const TermView object = key[2].view();
  const Source& source = sources_[at_.source];
  for (const auto& graph : source) {
    graph->collect(key, candidates_);
    if (!objectByValue || !object.isLiteral()) continue;
    for (const std::string& spelling : graph->spellings()->of(object.key())) {
      const Term other = resources_.dictionary.find(TermView(spelling));
      if (other) graph->collect({key[0], key[1], other}, candidates_);
    }
  }
  spend(candidates_.size() - before + source.size() / 2);
}

void Machine::keepColumns(std::size_t first, Column kept, Column alsoKept) {
  for (Triple& each : std::span(candidates_).subspan(first)) each = {each[kept], termAt(each, alsoKept), Term()};
}

void Machine::sortCandidates(std::size_t first) {
  const std::span found = std::span(candidates_).subspan(first);
  if (found.size() < 2) return;
  spend(found.size());
  std::ranges::sort(found, precedes);
  candidates_.resize(candidates_.size() - std::ranges::unique(found).size());
}

bool Machine::accept(const Instruction& instruction, const Triple& candidate) {
  const std::vector<Argument>& arguments = instruction.arguments;
  std::array<bool, 3> wasFree{};
  for (std::size_t n = 0; n < arguments.size(); ++n) wasFree[n] = !valueOf(arguments[n]);
  for (std::size_t n = 0; n < arguments.size(); ++n) {
    if (!wasFree[n]) continue;
    const Term repeated = valueOf(arguments[n]);
    if (repeated && repeated != candidate[n]) return false;
    if (!repeated) bind(arguments[n].cell, candidate[n]);
  }
  ++matches_[running_];
  if (!code_.isXaLib) addItem(candidate);
  return true;
}

void Machine::addItem(const Triple& triple, Index source) {
  items_.push_back({triple, source, at_.item});
  at_.item = static_cast<Index>(items_.size() - 1);
}

Index Machine::addSource(Source source) {
  sources_.push_back(std::move(source));
  return static_cast<Index>(sources_.size() - 1);
}

/// With `once`, it stops where an earlier solution of the same `get` has the rest. Else a walk with a solution at each
/// depth would be quadratic.
void Machine::gather(Gathering& gathering, Index start, bool once) {
  for (Index at = at_.item; at != start && !(once && items_[at].isGathered); at = items_[at].previous) {
    Item& item = items_[at];
    item.isGathered |= once;
    if (item.source == none) gathering.add(item.triple);
    spend(item.source == none ? 1 : gathering.add(sources_[item.source]));
  }
}

void Machine::readItems(Index start) {
  if (at_.item != start && items_[at_.item].previous == start && items_[at_.item].source != none) {
    at_.source = items_[at_.item].source;
  } else {
    Gathering gathering;
    gather(gathering, start, false);
    at_.source = addSource(gathering.take());
  }
  at_.item = start;
}

Source Machine::endGet() {
  Source source = gatherings_.back().take();
  gatherings_.pop_back();
  return source;
}

/// §2.11: the object of its first triple.
Term Machine::valueOfQuery() {
  const std::vector<Triple> triples = triplesOf(endGet());
  spend(triples.size());
  if (triples.empty()) return resources_.dictionary.intern(literalKey("false", vocabulary::xsdBoolean));
  return (*std::ranges::min_element(triples, precedes))[2];
}

void Machine::endGraph() {
  const Source source = endGet();
  for (const Triple& triple : triplesOf(source)) {
    spend(1);
    if (source.size() == 1 || distinctRows_.add(triple, 1).before == 0) result_.add(triple, 1);
  }
}

void Machine::emit(const Instruction& instruction) {
  row_.clear();
  for (const Argument& argument : instruction.arguments) row_.push_back(valueOf(argument));
  spend(row_.size());
  if (code_.distinct) {
    // Plain rows show neither tags nor datatypes, so rows that differ only in those would look the same.
    std::vector<Term> shown = row_;
    for (Term& term : shown) {
      const bool losesType = code_.distinctByValue && term.view().isLiteral() && term.datatype() != Datatype::String;
      if (!losesType) continue;
      term = resources_.dictionary.intern(term.datatype() == Datatype::DateTime ? literalKey(term.text())
                                                                                : usualKeyOf(term));
    }
    if (distinctRows_.add(shown, 1).before != 0) return;
  }
  result_.add(row_, 1);
  isFinished_ = result_.size() == code_.limit;
}

}  // namespace weir::search
