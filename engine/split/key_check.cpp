#include "engine/split/key_check.hpp"

#include <fmt/format.h>

#include "engine/algebra/syntax.hpp"

namespace weir {
namespace {

using algebra::NodeId;
using algebra::Variable;

std::string textOf(const algebra::Place& place) {
  return place.variable.empty() ? place.constant : writtenForm(place.variable);
}

std::string textOf(const algebra::Scan& scan) {
  if (!scan.time.empty()) return "timestamp()";
  if (!scan.subject.isUsed()) return fmt::format("the pattern GRAPH {}", textOf(scan.source.element));
  return fmt::format("the pattern {{ {} {} {} }}", textOf(scan.subject), textOf(scan.predicate), textOf(scan.object));
}

bool has(const std::vector<Variable>& variables, const Variable& variable) {
  return std::ranges::find(variables, variable) != variables.end();
}

}  // namespace

WindowReaders::WindowReaders(const algebra::Query& query) : query_(query) {
  for (const algebra::Node& node : query.nodes) {
    const auto* scan = std::get_if<algebra::Scan>(&node.operation);
    const auto* distinct = std::get_if<algebra::Distinct>(&node.operation);
    const bool inherits = !(distinct && distinct->isSeed) && std::ranges::any_of(node.inputs, std::cref(*this));
    reads_.push_back(scan ? !scan->source.windows.empty() : inherits);
  }
}

std::vector<const algebra::Scan*> WindowReaders::scansUnder(NodeId id) const {
  std::vector<const algebra::Scan*> scans;
  for (std::set<NodeId> left{id}; !left.empty();) {
    const NodeId last = left.extract(std::prev(left.end())).value();
    if (!reads_[last]) continue;
    const algebra::Node& node = query_.nodes[last];
    if (const auto* scan = std::get_if<algebra::Scan>(&node.operation)) scans.push_back(scan);
    left.insert(node.inputs.begin(), node.inputs.end());
  }
  std::ranges::reverse(scans);
  return scans;
}

std::string writtenName(const Variable& variable) {
  return algebra::isMadeUp(variable) ? "[]" : variable.substr(0, variable.find('\''));
}

std::string writtenForm(const Variable& variable) {
  return (algebra::isMadeUp(variable) ? "" : "?") + writtenName(variable);
}

std::optional<std::string> KeyCheck::objectionTo(NodeId id) {
  const auto judgeAny = [&](const auto& operation) -> Objection {
    if constexpr (requires { this->judge(operation); }) {
      return this->judge(operation);
    } else {
      return "a path with + or * over a window leads from one key to another";
    }
  };
  for (require(id, key_); !required_.empty();) {
    std::tie(current_, name_) = required_.extract(std::prev(required_.end())).value();
    if (Objection objection = std::visit(judgeAny, node().operation)) return objection;
  }
  return std::nullopt;
}

void KeyCheck::require(NodeId id, const Variable& name) {
  if (readsWindows_(id)) required_.emplace(id, name);
}

KeyCheck::Objection KeyCheck::requireOfInputs(const Variable& name) {
  for (const NodeId input : node().inputs) require(input, name);
  return std::nullopt;
}

std::string KeyCheck::firstPatternUnder(NodeId id) const {
  return textOf(*readsWindows_.scansUnder(id).front());
}

KeyCheck::Objection KeyCheck::judge(const algebra::Scan& scan) {
  if (!has({scan.subject.variable, scan.predicate.variable, scan.object.variable, scan.source.element.variable},
           name_)) {
    const char* const advice = ". If it is meant for static data alone, name the window and leave it outside";
    return fmt::format("its patterns over windows share no variable: {} lacks {}{}", textOf(scan), key(),
                       scan.source.readsStore() && scan.source.graph.empty() ? advice : "");
  }
  if (keysOfScans_.try_emplace(current_, name_).first->second == name_) return std::nullopt;
  return fmt::format("{} would have to be spread by two of its variables", textOf(scan));
}

KeyCheck::Objection KeyCheck::judge(const algebra::Project& project) {
  const auto copy = std::ranges::find(project.copies, name_, &algebra::Project::Copy::to);
  if (copy != project.copies.end()) return requireOfInputs(copy->from);
  return fmt::format("the subquery or path with {} does not give {}, though its rows are compared with others",
                     firstPatternUnder(current_), key());
}

KeyCheck::Objection KeyCheck::judge(const algebra::Extend& extend) {
  if (extend.variable != name_) return requireOfInputs(name_);
  if (algebra::isVariable(extend.value)) return requireOfInputs(extend.value.term.value);
  return fmt::format("{} is computed, and the key must come straight from the patterns over windows", key());
}

KeyCheck::Objection KeyCheck::judge(const algebra::Group& group) {
  if (has(group.key, name_)) return requireOfInputs(name_);
  return fmt::format(
      "its groups span several values of {}. GROUP BY must include a variable that all patterns over windows have",
      key());
}

KeyCheck::Objection KeyCheck::judge(const algebra::Slice& slice) {
  if (has(slice.partition, name_)) return requireOfInputs(name_);
  return fmt::format("a subquery's LIMIT, OFFSET or ordered DISTINCT picks among the rows of all values of {}", key());
}

KeyCheck::Objection KeyCheck::judge(const algebra::Draw& /*draw*/) {
  // A row without the key is in all parts, and each would draw for it.
  if (node().certain.contains(name_)) return requireOfInputs(name_);
  return fmt::format("a random value is made for rows that may lack {}, and would differ from part to part", key());
}

KeyCheck::Objection KeyCheck::judgeLookUp(const algebra::Keys& keys) {
  const NodeId left = node().inputs[0];
  const NodeId right = node().inputs[1];
  require(left, name_);
  if (!readsWindows_(right)) return std::nullopt;
  const auto place = std::ranges::find(keys.left, name_);
  if (place == keys.left.end() || !query_.nodes[left].certain.contains(name_)) {
    return fmt::format(
        "{} is looked up for rows of any key. What is in OPTIONAL, MINUS, EXISTS, AGGREGATE or timestamp() must have "
        "{}, and the patterns before it must always bind that",
        firstPatternUnder(right), key());
  }
  require(right, keys.right[static_cast<std::size_t>(place - keys.left.begin())]);
  return std::nullopt;
}

}  // namespace weir
