#pragma once

#include "engine/table/delta.hpp"
#include "engine/table/ring.hpp"
#include "engine/term/dictionary.hpp"

namespace weir {

/// A window's matches in the order taken. The terms of their rows follow each other in `terms`.
struct MatchQueue {
  struct Match {
    std::uint64_t triple = 0;  ///< The number of the triple, among all that the window has taken.
    Delta* inbox = nullptr;
  };

  Ring<Match> matches;
  Ring<Term> terms;
};

/// Terms that a queue has yet to get. They are interned together, which is quicker than one by one.
class PendingTerms {
public:
  /// The text must live until `resolve`.
  void add(TermView term, std::uint64_t position) {
    // An element's triples often have one subject.
    if (views_.empty() || views_.back() != term) {
      if (views_.size() > 1 && views_[views_.size() - 2] == term)
        return places_.push_back({position, views_.size() - 2});
      views_.push_back(term);
    }
    places_.push_back({position, views_.size() - 1});
  }

  [[nodiscard]] std::size_t size() const { return places_.size(); }

  void resolve(Dictionary& dictionary, MatchQueue& queue) {
    terms_.resize(views_.size());
    dictionary.intern(views_, terms_.data());
    for (const auto& [position, view] : places_) queue.terms[position] = terms_[view];
    views_.clear();
    places_.clear();
  }

private:
  struct Place {
    std::uint64_t position;
    std::size_t view;
  };

  std::vector<TermView> views_;
  std::vector<Place> places_;
  std::vector<Term> terms_;
};

}  // namespace weir
