#include "engine/window/matcher.hpp"

#include <utility>

#include "engine/stream/element_parts.hpp"
#include "engine/term/blank_scope.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir {
namespace {

bool fits(const WindowPattern& pattern, PatternShape::PartName part, TermView term) {
  const Term constant = pattern.shape.parts[part].constant;
  return !constant || constant.view() == term;
}

bool fitsEnds(const WindowPattern& pattern, const Statement& statement) {
  return fits(pattern, PatternShape::Subject, statement.subject) &&
         fits(pattern, PatternShape::Object, statement.object);
}

}  // namespace

/// The matching of one element. It remembers the last term of each part, since neighbours often share a subject.
class Matcher::Scan {
public:
  Scan(Dictionary& dictionary, const StampedElement& element, MatchQueue& queue)
      : dictionary_(dictionary), element_(element), blanks_(element.blankScope), queue_(queue) {}

  /// The statement must have the pattern's constants.
  void match(const WindowPattern& pattern, const Statement& statement, std::uint64_t number) {
    const std::array<TermView, 3> views{statement.subject, statement.predicate, statement.object};
    if (!pattern.owner.isWhole() &&
        !pattern.owner.owns(blanks_(pattern.keyPart == PatternShape::Element ? name() : views[pattern.keyPart]))) {
      return;
    }
    const auto& parts = pattern.shape.parts;
    // The terms that no test reads enter the dictionary only once the tests are passed.
    PatternRow row;
    const auto accepts = [&](bool tested) {
      for (std::size_t part = 0; part < views.size(); ++part) {
        if (parts[part].column == noColumn || pattern.testedColumns[parts[part].column] != tested) continue;
        if (!parts[part].accept(intern(part, views[part]), row.data())) return false;
      }
      return acceptsElement(pattern, row, tested);
    };
    const Row matched(row.data(), pattern.shape.width);
    if (pattern.testedColumns.any() && !accepts(true)) return;
    if (pattern.gate && !pattern.gate->admits(matched)) return;
    for (const Expression* filter : pattern.filters) {
      if (!filter->test(matched)) return;
    }
    if (!accepts(false)) return;
    queue_.matches.push({number, pattern.inbox});
    for (const Term term : matched) queue_.terms.push(term);
  }

  void matchMetadata(const std::vector<WindowPattern>& patterns, std::uint64_t number) {
    const auto matchAll = [&](const Statement& statement) {
      for (const WindowPattern& pattern : patterns) {
        if (fits(pattern, PatternShape::Predicate, statement.predicate) && fitsEnds(pattern, statement)) {
          match(pattern, statement, number);
        }
      }
    };
    std::ranges::for_each(element_.element->metadata, matchAll);
    if (std::ranges::any_of(element_.element->metadata, isGenerationTime)) return;
    madeUp_ = {iriKey(vocabulary::generatedAtTime), literalKey(formatInstant(element_.time), vocabulary::xsdDateTime)};
    matchAll({name(), TermView(madeUp_[0]), TermView(madeUp_[1])});
  }

private:
  bool acceptsElement(const WindowPattern& pattern, PatternRow& row, bool tested) {
    const auto isDue = [&](const PatternShape::Part& part) {
      return part.column == noColumn ? part.constant && !tested : pattern.testedColumns[part.column] == tested;
    };
    const auto& graph = pattern.shape.parts[PatternShape::Graph];
    const auto& element = pattern.shape.parts[PatternShape::Element];
    const auto& time = pattern.shape.parts[PatternShape::Time];
    return (!isDue(graph) || graph.accept(pattern.windowName, row.data())) &&
           (!isDue(element) || element.accept(intern(PatternShape::Element, name()), row.data())) &&
           (!isDue(time) || time.accept(milliseconds(), row.data()));
  }

  Term intern(std::size_t part, TermView view) {
    if (view != lastViews_[part]) {
      lastViews_[part] = view;
      lastTerms_[part] = dictionary_.intern(blanks_(view));
    }
    return lastTerms_[part];
  }

  TermView name() {
    if (name_.empty()) name_ = localNameOf(element_);
    return TermView(name_);
  }

  Term milliseconds() {
    const auto since1970 = std::chrono::floor<std::chrono::milliseconds>(element_.time.time_since_epoch());
    return dictionary_.intern(literalKey(std::to_string(since1970.count()), vocabulary::xsdInteger));
  }

  Dictionary& dictionary_;
  const StampedElement& element_;
  BlankScope blanks_;
  MatchQueue& queue_;
  std::array<TermView, PatternShape::PartCount> lastViews_;
  PatternRow lastTerms_;
  std::string name_;
  std::vector<std::string> madeUp_;
};

/// Most elements need no Scan, which takes time to set up.
class Matcher::LazyScan {
public:
  LazyScan(Dictionary& dictionary, const StampedElement& element, MatchQueue& queue)
      : dictionary_(dictionary), element_(element), queue_(queue) {}

  Scan* operator->() { return scan_ ? &*scan_ : &scan_.emplace(dictionary_, element_, queue_); }

private:
  Dictionary& dictionary_;
  const StampedElement& element_;
  MatchQueue& queue_;
  std::optional<Scan> scan_;
};

void Matcher::add(WindowPattern pattern) {
  const std::span parts(pattern.shape.parts);
  pattern.isPlain = pattern.filters.empty() && std::ranges::none_of(parts, &PatternShape::Part::repeats) &&
                    std::ranges::none_of(parts.subspan(PatternShape::Graph), &PatternShape::Part::isUsed);
  if (!pattern.owner.isWhole()) pattern.isPlainButForOwner = std::exchange(pattern.isPlain, false);
  if (!pattern.shape.parts[PatternShape::Subject].isUsed()) return ofElements_.push_back(std::move(pattern));
  if (pattern.matchesMetadata) ofMetadata_.push_back(pattern);
  const Term predicate = pattern.shape.parts[PatternShape::Predicate].constant;
  if (!predicate) return anyPredicate_.push_back(std::move(pattern));
  auto group = std::ranges::find(byPredicate_, predicate.view().key(), &WithPredicate::key);
  if (group == byPredicate_.end()) group = byPredicate_.insert(group, {predicate.view().key(), {}});
  group->patterns.push_back(std::move(pattern));
}

void Matcher::setGate(const Delta& inbox, const Gate& gate) {
  const auto setIn = [&](std::vector<WindowPattern>& patterns) {
    for (WindowPattern& pattern : patterns) {
      if (pattern.inbox != &inbox) continue;
      pattern.gate = &gate;
      pattern.isPlain = pattern.isPlainButForOwner = false;
      for (const Column column : gate.columns) pattern.testedColumns.set(column);
    }
  };
  for (WithPredicate& group : byPredicate_) setIn(group.patterns);
  for (auto* patterns : {&anyPredicate_, &ofMetadata_, &ofElements_}) setIn(*patterns);
}

inline void Matcher::matchTriple(const WindowPattern& pattern, const Statement& triple, std::uint64_t number,
                                 LazyScan& scan, MatchQueue& queue) {
  const auto& parts = pattern.shape.parts;
  if (!fitsEnds(pattern, triple)) return;
  const auto hasBlank = [&] { return triple.subject.isBlank() || triple.object.isBlank(); };
  if (!pattern.isPlain || hasBlank()) {
    if (!pattern.isPlainButForOwner || hasBlank()) return scan->match(pattern, triple, number);
    if (!pattern.owner.owns(std::array{triple.subject, triple.predicate, triple.object}[pattern.keyPart])) return;
  }
  queue.matches.push({number, pattern.inbox});
  const auto bind = [&](TermView term) {
    pending_.add(term, queue.terms.last());
    queue.terms.push({});
  };
  if (!parts[PatternShape::Subject].constant) bind(triple.subject);
  if (!parts[PatternShape::Predicate].constant) bind(triple.predicate);
  if (!parts[PatternShape::Object].constant) bind(triple.object);
}

void Matcher::match(const StampedElement& element, std::uint64_t first, std::uint64_t last, MatchQueue& queue) {
  LazyScan scan(dictionary_, element, queue);
  std::uint64_t number = first;
  for (const Statement& triple : element.element->triples) {
    for (const WithPredicate& group : byPredicate_) {
      if (group.key != triple.predicate.key()) continue;
      for (const WindowPattern& pattern : group.patterns) matchTriple(pattern, triple, number, scan, queue);
      break;
    }
    for (const WindowPattern& pattern : anyPredicate_) matchTriple(pattern, triple, number, scan, queue);
    ++number;
  }
  if (!ofMetadata_.empty()) scan->matchMetadata(ofMetadata_, last);
  for (const WindowPattern& pattern : ofElements_) scan->match(pattern, {}, last);
}

}  // namespace weir
