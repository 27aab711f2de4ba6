#include "engine/stream/message.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <iterator>
#include <numeric>
#include <utility>

#include "engine/stream/element_parts.hpp"
#include "engine/term/datatype.hpp"
#include "grammar/input_error.hpp"

namespace weir {
namespace {

constexpr TermView generatedAtTime("<http://www.w3.org/ns/prov#generatedAtTime>");

using KeyHash = std::hash<std::string_view>;

struct SameTriple {
  bool operator()(const Statement* a, const Statement* b) const {
    return a->object == b->object && a->predicate == b->predicate && a->subject == b->subject;
  }
};

struct TripleHash {
  std::size_t operator()(const Statement* s) const {
    const KeyHash hash;
    return (hash(s->subject.key()) * 31 + hash(s->predicate.key())) * 31 + hash(s->object.key());
  }
};

/// Moves the first copy of each triple to the front, and returns those. A mere mention of the graph is no triple.
std::span<const Statement> distinctTriples(std::span<Statement> statements) {
  constexpr std::size_t fewEnoughToCompare = 16;
  std::size_t kept = 0;
  if (statements.size() <= fewEnoughToCompare) {
    for (const Statement& next : statements) {
      const auto isSame = [&](const Statement& earlier) { return SameTriple()(&earlier, &next); };
      if (!next.subject || std::ranges::any_of(statements.first(kept), isSame)) continue;
      if (&statements[kept] != &next) statements[kept] = next;
      ++kept;
    }
    return statements.first(kept);
  }
  boost::unordered_flat_set<const Statement*, TripleHash, SameTriple> seen(statements.size());
  for (const Statement& next : statements) {
    statements[kept] = next;
    if (next.subject && seen.insert(&statements[kept]).second) ++kept;
  }
  return statements.first(kept);
}

/// Parts the statements that an element holds in `triples` into its triples and its metadata.
void separate(Element& element, std::vector<Statement>& list) {
  const std::span<Statement> all(list.begin() + (element.triples.data() - list.data()), element.triples.size());
  if (!element.name) {
    element.triples = distinctTriples(all);
    return;
  }
  const bool graphFirst = static_cast<bool>(all.front().graph);
  const auto likeFirst = [&](const Statement& s) { return static_cast<bool>(s.graph) == graphFirst; };
  auto middle = std::find_if_not(all.begin(), all.end(), likeFirst);
  if (std::any_of(middle, all.end(), likeFirst)) {
    std::vector<Statement> others;
    std::remove_copy_if(middle, all.end(), std::back_inserter(others), likeFirst);
    middle = std::remove_if(middle, all.end(), std::not_fn(likeFirst));
    std::ranges::copy(others, middle);
  }
  const std::span<Statement> front(all.begin(), middle);
  const std::span<Statement> back(middle, all.end());
  element.triples = distinctTriples(graphFirst ? front : back);
  element.metadata = distinctTriples(graphFirst ? back : front);
  if (element.metadata.size() == 1 && element.metadata[0].predicate == generatedAtTime) {
    element.generatedAt = instantIfValid(element.metadata[0].object);
  }
}

/// One element for each run, with all the run's statements in `triples`.
std::vector<Element> findRuns(std::span<const Statement> list) {
  std::vector<Element> runs;
  runs.reserve(std::min<std::size_t>(list.size() / 2 + 1, 4096));
  for (std::size_t start = 0, end = 0; start < list.size(); start = end) {
    const TermView owner = ownerOf(list[start]);
    bool named = static_cast<bool>(list[start].graph);
    for (end = start + 1; end < list.size() && ownerOf(list[end]) == owner; ++end) named = named || list[end].graph;
    if (named || runs.empty() || runs.back().name) {
      runs.push_back({named ? owner : TermView(), list.subspan(start, end - start), {}, list[start].line});
    } else {
      runs.back().triples = {runs.back().triples.data(), list.data() + end};
    }
  }
  return runs;
}

/// Names that count up, as most producers' do, are known to differ without a table.
bool plainlyDistinct(const std::vector<Element>& runs) {
  const auto outOfOrder = [](const Element& a, const Element& b) {
    return !a.name || std::pair(a.name.key().size(), a.name) >= std::pair(b.name.key().size(), b.name);
  };
  return std::ranges::adjacent_find(runs, outOfOrder) == runs.end();
}

/// For each statement, the place of its element in the order of first statements. Also lists the elements.
std::vector<std::size_t> assignElements(std::span<const Statement> list, std::vector<Element>& elements) {
  constexpr std::size_t unseen = SIZE_MAX;
  boost::unordered_flat_map<std::string_view, std::size_t, KeyHash> named(elements.size());
  for (const Element& run : elements) {
    if (run.name) named.emplace(run.name.key(), unseen);
  }
  elements.clear();
  std::size_t unnamed = unseen;
  std::vector<std::size_t> places(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) {
    const TermView owner = ownerOf(list[i]);
    if (i > 0 && owner == ownerOf(list[i - 1])) {
      places[i] = places[i - 1];
      continue;
    }
    const auto found = named.find(owner.key());
    std::size_t& place = found == named.end() ? unnamed : found->second;
    if (place == unseen) {
      place = elements.size();
      elements.push_back({found == named.end() ? TermView() : owner, {}, {}, list[i].line});
    }
    places[i] = place;
  }
  return places;
}

/// Brings each element's statements together with a counting sort, and turns the runs into those elements.
void gather(std::vector<Statement>& list, std::vector<Element>& runs) {
  const std::vector<std::size_t> places = assignElements(list, runs);
  std::vector<std::size_t> starts(runs.size() + 1);
  for (const std::size_t place : places) ++starts[place + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (!std::ranges::is_sorted(places)) {
    std::vector<Statement> sorted(list.size());
    std::vector<std::size_t> next = starts;
    for (std::size_t i = 0; i < list.size(); ++i) sorted[next[places[i]]++] = list[i];
    list = std::move(sorted);
  }
  for (std::size_t i = 0; i < runs.size(); ++i) runs[i].triples = {list.data() + starts[i], starts[i + 1] - starts[i]};
}

Message assemble(Statements statements, std::vector<Element> runs) {
  Message message;
  message.statements = std::move(statements);
  message.elements = std::move(runs);
  for (Element& element : message.elements) separate(element, message.statements.list);
  return message;
}

Instant timeIn(const Statement& statement) {
  try {
    return instantOf(statement.object);
  } catch (const InputError& error) {
    throw InputError(error.what(), {statement.line, 0});
  }
}

std::optional<Instant> latestUnder(TermView predicate, std::span<const Statement> statements) {
  std::optional<Instant> latest;
  for (const Statement& statement : statements) {
    if (statement.predicate != predicate) continue;
    const Instant time = timeIn(statement);
    if (!latest || time > *latest) latest = time;
  }
  return latest;
}

bool holdsDateTime(const Statement& statement) {
  return datatypeOf(statement.object) == Datatype::DateTime;
}

InputError ambiguousTime(const Element& element) {
  constexpr std::size_t mostListed = 8;
  std::vector<TermView> predicates;
  std::string listed;
  for (const Statement& statement : element.metadata) {
    if (!holdsDateTime(statement) || std::ranges::count(predicates, statement.predicate) != 0) continue;
    listed.append(listed.empty() ? "" : ", ")
        .append(predicates.size() < mostListed ? statement.predicate.key() : "...");
    predicates.push_back(statement.predicate);
    if (predicates.size() > mostListed) break;
  }
  return InputError("the element " + std::string(element.name.key()) + " has several times, under " + listed +
                        "; set the stream's time predicate to say which one counts",
                    {element.line, 0});
}

}  // namespace

Message makeMessage(Statements statements) {
  std::vector<Element> runs = findRuns(statements.list);
  if (!plainlyDistinct(runs)) gather(statements.list, runs);
  return assemble(std::move(statements), std::move(runs));
}

Message makeMessageOfRuns(Statements statements) {
  std::vector<Element> runs = findRuns(statements.list);
  return assemble(std::move(statements), std::move(runs));
}

std::optional<Instant> ownTime(const Element& element, TermView timePredicate, std::optional<Instant> messageTime) {
  // A mapping's time counts whatever predicate holds the times of the stream's RDF.
  if (element.generatedAt && (!timePredicate || element.name.key().starts_with(recordNameStart))) {
    return element.generatedAt;
  }
  const TermView predicate = timePredicate ? timePredicate : generatedAtTime;
  if (const auto time = latestUnder(predicate, element.metadata)) return time;
  if (const auto time = latestUnder(predicate, element.triples)) return time;
  if (messageTime || timePredicate) return messageTime;

  const auto only = std::ranges::find_if(element.metadata, holdsDateTime);
  if (only == element.metadata.end()) return std::nullopt;
  if (std::any_of(only + 1, element.metadata.end(), holdsDateTime)) throw ambiguousTime(element);
  return timeIn(*only);
}

}  // namespace weir
