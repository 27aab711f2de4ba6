// The machine's control: calls, choices and limits.

#include "engine/search/machine.hpp"

#include <fmt/core.h>

#include "engine/store/spellings.hpp"
#include "engine/table/hashing.hpp"

namespace weir::search {
namespace {

/// Text is work too, and doubling a string must reach a check of the limits soon.
constexpr std::size_t bytesPerStep = 64;

template <class Stack>
Index heightOf(const Stack& stack) {
  if (stack.size() >= none) throw LimitError("a search has more than four billion entries on a stack");
  return static_cast<Index>(stack.size());
}

template <class Stack>
std::size_t bytesOf(const Stack& stack) {
  return stack.capacity() * sizeof(typename Stack::value_type);
}

}  // namespace

Machine::Machine(const Code& code, const Dataset& dataset, const Resources& resources, std::size_t width, Term now)
    : code_(code),
      dataset_(dataset),
      resources_(resources),
      now_(now),
      sources_{dataset.defaultGraph()},
      result_(width),
      distinctRows_(width),
      matches_(code.instructions.size()),
      isFinished_(code.limit == 0U) {
  enter(code.procedures.front(), 0);
}

bool Machine::run(std::size_t steps) {
  const auto& stopwatch = resources_.limits.stopwatch;
  const Duration start = stopwatch ? stopwatch() : Duration();
  const std::size_t termBytes = resources_.dictionary.termBytes();
  try {
    if (!isFinished_) resources_.limits.requireInTime(timeTaken_, false);
    for (const std::size_t before = steps_; !isFinished_ && steps_ - before < steps;) {
      running_ = at_.next++;
      spend(1);
      if (!execute(code_.instructions[running_]) && !isFinished_) isFinished_ = !backtrack();
    }
  } catch (const LimitError& error) {
    throw LimitError(error.what() + describePlace());
  }
  if (isFinished_) return true;
  if (stopwatch) timeTaken_ += stopwatch() - start;
  termBytes_ += resources_.dictionary.termBytes() - termBytes;
  return false;
}

void Machine::spend(std::size_t steps) {
  steps_ += steps;
  if (steps_ > resources_.limits.steps) {
    throw LimitError(fmt::format("the query took more than {} steps, the setting max-steps", resources_.limits.steps));
  }
  resources_.watchdog.spend(steps);
}

std::string Machine::describePlace() const {
  const Instruction& instruction = code_.instructions[running_];
  const Procedure& procedure = code_.procedures[instruction.procedure];
  std::string text = procedure.name ? fmt::format(", in the pattern {}", procedure.name.view().key()) : ",";
  text += fmt::format(" at line {}", std::max<std::uint64_t>(instruction.position.line, 1));
  return procedure.file.empty() ? text : text + " of " + procedure.file;
}

/// Returns false to backtrack.
bool Machine::execute(const Instruction& instruction) {
  const auto noted = [&]() -> Index& { return cellOf(instruction.cell).link; };
  switch (instruction.op) {
    case Op::Triplet:
    case Op::Resources:
    case Op::ArcsOut:
    case Op::ArcsIn:
    case Op::EachGraph: return lookUp(instruction);
    case Op::Construct: construct(instruction); break;
    case Op::Source: addItem({}, addSource(dataset_.named(valueOf(instruction.arguments[0])))); break;
    case Op::Filter:
    case Op::Unify: return compute(instruction);
    case Op::Call: return call(instruction);
    case Op::Return:
      at_.next = frames_[at_.frame].returnTo;
      at_.frame = frames_[at_.frame].caller;
      break;
    case Op::Jump: at_.next = instruction.target; break;
    case Op::Fail: return false;
    case Op::Try: pushChoice(instruction.target); break;
    case Op::MarkChoices: noted() = heightOf(choices_); break;
    case Op::Cut: choices_.resize(noted()); break;
    case Op::Commit: commit(noted()); break;
    case Op::MarkItems: noted() = at_.item; break;
    case Op::DropItems: at_.item = noted(); break;
    case Op::MarkSource: noted() = at_.source; break;
    case Op::ReadItems: readItems(noted()); break;
    case Op::ResetSource: at_.source = noted(); break;
    case Op::BeginGet: gatherings_.emplace_back(); break;
    case Op::Gather: gather(gatherings_.back(), noted(), true); return false;
    case Op::EndGet: addItem({}, addSource(endGet())); break;
    case Op::EndQuery: bind(instruction.arguments[0].cell, valueOfQuery()); break;
    case Op::EndGraph: endGraph(); return false;
    case Op::Emit: emit(instruction); return false;
  }
  return true;
}

Machine::Choice& Machine::pushChoice(Index next) {
  Registers registers = at_;
  registers.next = next;
  return choices_.emplace_back(Choice{registers, heightOf(trail_), heightOf(cells_), heightOf(frames_),
                                      heightOf(items_), heightOf(sources_), heightOf(candidates_)});
}

void Machine::restore(const Choice& choice) {
  for (; trail_.size() > choice.trail; trail_.pop_back()) cells_[trail_.back()].value = Term();
  cells_.resize(choice.cells);
  frames_.resize(choice.frames);
  items_.resize(choice.items);
  sources_.resize(choice.sources);
  candidates_.resize(choice.candidates);
  at_ = choice.registers;
}

/// Returns false if no choice is left.
bool Machine::backtrack() {
  while (!choices_.empty()) {
    Choice& choice = choices_.back();
    restore(choice);
    if (choice.first == none) {
      choices_.pop_back();
      if (at_.next != none) return true;
      continue;
    }
    const Triple candidate = candidates_[choice.untried];
    if (++choice.untried == choice.candidates) {
      candidates_.resize(choice.first);
      choices_.pop_back();
    }
    running_ = at_.next - 1;
    if (accept(code_.instructions[running_], candidate)) return true;
  }
  return false;
}

// With no choice above it, nothing can lead here again, so its place may go to another.
void Machine::commit(Index choice) {
  if (choice + 1 == choices_.size()) return choices_.pop_back();
  choices_[choice].registers.next = none;
}

void Machine::bind(Index cell, Term value, bool byValue) {
  Cell& target = variable(cell);
  target.value = value;
  target.byValue = byValue;
  trail_.push_back(cellOf(cell).link);
}

void Machine::enter(const Procedure& procedure, std::uint64_t context) {
  const Index first = heightOf(cells_);
  frames_.push_back({first, at_.frame, at_.next, context});
  for (Index cell = 0; cell < procedure.cells; ++cell) cells_.push_back({.link = first + cell});
  at_.frame = heightOf(frames_) - 1;
  at_.next = procedure.start;
}

bool Machine::call(const Instruction& instruction) {
  const auto found = code_.byName.find(valueOf(instruction.arguments[0]).id());
  if (found == code_.byName.end()) return false;
  const Procedure& procedure = code_.procedures[found->second];
  if (procedure.parameters + 1 != instruction.arguments.size()) return false;
  spend(procedure.cells / 4);
  const Index callersCells = frames_[at_.frame].firstCell;
  enter(procedure, code_.makesBlanks ? context() : 0);
  for (Index n = 0; n < procedure.parameters; ++n) {
    const Argument& argument = instruction.arguments[n + 1];
    cellOf(n).value = argument.constant;
    if (argument.cell != none) cellOf(n).link = cells_[callersCells + argument.cell].link;
  }
  return true;
}

bool Machine::compute(const Instruction& instruction) {
  const Formula& formula = *instruction.formula;
  row_.clear();
  std::size_t bytes = 0;
  for (const Index cell : formula.cells) {
    bytes += row_.emplace_back(cell == none ? now_ : variable(cell).value).view().key().size();
  }
  const bool isTest = instruction.op == Op::Filter;
  const Term value = isTest ? Term() : formula.expression->evaluate(row_);
  const bool holds = isTest ? formula.expression->test(row_) : static_cast<bool>(value);
  const Index needed = std::exchange(*formula.needed, none);
  spend(row_.size() + (bytes + value.view().key().size()) / bytesPerStep);
  if (needed != none) {
    at_.next = formula.queries[needed];
    return true;
  }
  if (isTest || !holds) return holds;
  const Index cell = instruction.arguments[0].cell;
  if (const Term held = variable(cell).value) return held == value || usualKeyOf(held) == value.view().key();
  bind(cell, value, code_.isXaLib);
  return true;
}

/// A new blank node is named by how it came about. So it keeps its label from one evaluation to the next, for as long
/// as its solution lasts, whatever else is found before it.
void Machine::construct(const Instruction& instruction) {
  Triple triple;
  for (Column column = 0; column < triple.size(); ++column) {
    const Argument& argument = instruction.arguments[column];
    if (!valueOf(argument)) {
      const std::uint64_t hash = context();
      bind(argument.cell,
           resources_.dictionary.intern(blankKey(code_.blanks.constructed(hash, blanksByContext_[hash]++))));
    }
    triple[column] = valueOf(argument);
  }
  addItem(triple);
}

std::uint64_t Machine::context() const {
  const Frame& frame = frames_[at_.frame];
  std::uint64_t hash = mixHash(frame.context, running_ + 1);
  for (const Index cell : code_.procedures[code_.instructions[running_].procedure].variables) {
    hash = mixHash(hash, std::hash<std::string_view>()(cells_[cells_[frame.firstCell + cell].link].value.view().key()));
  }
  return hash;
}

void Machine::mark() const {
  now_.mark();
  const auto markTriple = [](const Triple& triple) { std::ranges::for_each(triple, &Term::mark); };
  for (const Cell& cell : cells_) cell.value.mark();
  for (const Item& item : items_) markTriple(item.triple);
  std::ranges::for_each(candidates_, markTriple);
  for (const Source& source : sources_) {
    for (const auto& graph : source) {
      if (graph->origin() != Graph::Origin::Window) graph->mark();
    }
  }
  std::ranges::for_each(gatherings_, &Gathering::mark);
  result_.mark();
  distinctRows_.mark();
}

std::size_t Machine::memoryBytes() const {
  constexpr std::size_t bytesOfAMapEntry = 48;
  std::size_t bytes = bytesOf(cells_) + bytesOf(trail_) + bytesOf(frames_) + bytesOf(items_) + bytesOf(sources_) +
                      bytesOf(candidates_) + bytesOf(choices_) + bytesOf(gatherings_) + result_.memoryBytes() +
                      distinctRows_.memoryBytes() + blanksByContext_.size() * bytesOfAMapEntry + termBytes_;
  for (const Source& source : sources_) {
    bytes += bytesOf(source);
    for (const auto& graph : source) bytes += graph->origin() == Graph::Origin::Search ? graph->memoryBytes() : 0;
  }
  for (const Gathering& gathering : gatherings_) bytes += gathering.memoryBytes();
  return bytes;
}

}  // namespace weir::search
