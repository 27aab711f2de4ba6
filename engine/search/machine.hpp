#pragma once

#include "engine/plan/resources.hpp"
#include "engine/search/code.hpp"
#include "engine/search/dataset.hpp"

namespace weir::search {

/// One evaluation, by backtracking, in the manner of Warren's machine for Prolog. All its stacks are on the heap, and
/// only backtracking shortens them, so a choice is a set of heights. It can be stopped after any instruction.
///
/// A look-up gives its triples in the order of their text. So what is found first does not depend on the order in
/// which the data came, nor on a restart.
class Machine {
public:
  /// `width` is that of a result's row: a triple, or XaLib's selected variables.
  Machine(const Code& code, const Dataset& dataset, const Resources& resources, std::size_t width, Term now);

  /// Goes on for about so many steps, and returns whether it has finished. Throws LimitError.
  bool run(std::size_t steps);

  /// In the order found.
  Delta& result() { return result_; }

  /// How many solutions each instruction that looks something up has had.
  [[nodiscard]] const std::vector<std::uint64_t>& matches() const { return matches_; }

  void mark() const;
  [[nodiscard]] std::size_t memoryBytes() const;

private:
  struct Cell {
    Term value;
    Index link = 0;        ///< The cell that has a variable's value: itself, or a caller's. Else a mark's number.
    bool byValue = false;  ///< It holds a literal of an XaLib query, and not one of the data.
  };

  struct Frame {
    Index firstCell = 0;
    Index caller = none;
    Index returnTo = none;
    std::uint64_t context = 0;  ///< A hash of the calls that led here, and of their callers' bindings.
  };

  /// A part of a solution, which is a list from its last part. Solutions share their beginnings.
  struct Item {
    Triple triple;
    Index source = none;  ///< If set, the item is all of that.
    Index previous = none;
    bool isGathered = false;
  };

  struct Registers {
    Index next = 0;  ///< The instruction.
    Index frame = 0;
    Index source = 0;
    Index item = none;
  };

  struct Choice {
    Registers registers;  ///< With no instruction, it has been dropped.
    Index trail, cells, frames, items, sources, candidates;

    // For a look-up: its first candidate, and the next to try.
    Index first = none;
    Index untried = none;
  };

  // machine.cpp
  bool execute(const Instruction& instruction);
  bool backtrack();
  Choice& pushChoice(Index next);
  void restore(const Choice& choice);
  void commit(Index choice);
  void enter(const Procedure& procedure, std::uint64_t context);
  bool call(const Instruction& instruction);
  bool compute(const Instruction& instruction);
  void construct(const Instruction& instruction);
  [[nodiscard]] std::uint64_t context() const;
  void spend(std::size_t steps);
  [[nodiscard]] std::string describePlace() const;

  // machine_data.cpp
  bool lookUp(const Instruction& instruction);
  void findCandidates(const Instruction& instruction);
  void collect(Triple key, bool objectByValue);
  void keepColumns(std::size_t first, Column kept, Column alsoKept);
  void sortCandidates(std::size_t first);
  bool accept(const Instruction& instruction, const Triple& candidate);
  void addItem(const Triple& triple, Index source = none);
  Index addSource(Source source);
  void gather(Gathering& gathering, Index start, bool once);
  void readItems(Index start);
  Source endGet();
  Term valueOfQuery();
  void endGraph();
  void emit(const Instruction& instruction);

  Cell& cellOf(Index cell) { return cells_[frames_[at_.frame].firstCell + cell]; }
  Cell& variable(Index cell) { return cells_[cellOf(cell).link]; }
  Term valueOf(const Argument& argument) {
    return argument.cell == none ? argument.constant : variable(argument.cell).value;
  }
  void bind(Index cell, Term value, bool byValue = false);

  const Code& code_;
  const Dataset& dataset_;
  Resources resources_;
  Term now_;

  Registers at_;
  Index running_ = 0;  ///< The instruction that was last begun.
  std::vector<Cell> cells_;
  std::vector<Index> trail_;  ///< The cells that have been bound.
  std::vector<Frame> frames_;
  std::vector<Item> items_;
  std::vector<Source> sources_;
  std::vector<Triple> candidates_;
  std::vector<Choice> choices_;
  std::vector<Gathering> gatherings_;  ///< One for each `get` that is running.
  std::unordered_map<std::uint64_t, std::uint64_t> blanksByContext_;
  std::vector<Term> row_;

  Delta result_;
  RowTable distinctRows_;
  std::vector<std::uint64_t> matches_;
  bool isFinished_ = false;
  std::size_t steps_ = 0;

  // Of its earlier turns, which the query's budget has forgotten.
  Duration timeTaken_{};
  std::size_t termBytes_ = 0;
};

}  // namespace weir::search
