#include "engine/split/split.hpp"

#include <limits>

#include "engine/query/continuous_query.hpp"
#include "engine/split/spread.hpp"

namespace weir {
namespace {

using algebra::NodeId;

InputError refusal(const std::string& reason, Position position = {}) {
  return InputError("the query cannot be split: " + reason, position);
}

void refuseWhatNoKeyHelps(const ast::Query& query, const algebra::Query& algebra) {
  if (query.program) throw refusal("Tequila and XaLib search all of their data at once; write it in SPARQL");
  if (query.form == ast::QueryForm::Describe) {
    throw refusal("DESCRIBE gathers triples of any key; use CONSTRUCT");
  }
  const WindowReaders readsWindows(algebra);
  for (NodeId id = 0; id < algebra.nodes.size(); ++id) {
    const algebra::Operation& operation = algebra.nodes[id].operation;
    if (const auto* service = std::get_if<algebra::Service>(&operation)) {
      throw refusal("SERVICE might give each part another answer", service->position);
    }
    if (std::holds_alternative<algebra::Reach>(operation) && readsWindows(id)) {
      throw refusal("a path with + or * over a window leads from one key to another");
    }
    if (std::holds_alternative<algebra::Draw>(operation) && !readsWindows(id)) {
      throw refusal("a random value that is made apart from the patterns over windows would differ from part to part");
    }
  }
  if (!readsWindows(algebra.root)) throw refusal("no pattern reads a window, so there is no work to spread");
}

bool isLimit(const algebra::Node& node) {
  const auto* slice = std::get_if<algebra::Slice>(&node.operation);
  return slice && slice->partition.empty();
}

/// With sort keys beyond its columns, DISTINCT is a slice.
bool isDistinct(const algebra::Node& node) {
  const auto* slice = std::get_if<algebra::Slice>(&node.operation);
  return slice ? !slice->partition.empty() && slice->offset == 0 && slice->limit == 1
               : std::holds_alternative<algebra::Distinct>(node.operation);
}

/// So that a part of an ASK has something to send only when its own answer turns.
void keepOneSolution(algebra::Query& query) {
  const algebra::Node& root = query.nodes[query.root];
  if (isLimit(root) || isDistinct(root)) return;
  query.nodes.push_back({algebra::Distinct{}, {query.root}, root.variables, root.certain});
  query.root = query.nodes.size() - 1;
}

/// Any row that OFFSET and LIMIT pick from the whole is among the first offset + limit of its part.
void loosenLimit(algebra::Query& query) {
  algebra::Node& root = query.nodes[query.root];
  auto& slice = std::get<algebra::Slice>(root.operation);
  const std::uint64_t offset = std::exchange(slice.offset, 0);
  if (slice.limit && *slice.limit <= std::numeric_limits<std::uint64_t>::max() - offset) {
    *slice.limit += offset;
  } else {
    query.root = root.inputs.front();
  }
}

bool makesBlanks(const ast::Query& query) {
  return std::ranges::any_of(query.constructTemplate, [](const ast::Triple& triple) {
    return triple.subject.kind == ast::Term::Kind::Blank || triple.object.kind == ast::Term::Kind::Blank;
  });
}

}  // namespace

Split splitOf(const ast::Query& query, const algebra::Query& algebra) {
  refuseWhatNoKeyHelps(query, algebra);
  const bool sendsChanges = streamOperatorOf(query) != ast::StreamOperator::Rstream;
  const bool isAsk = query.form == ast::QueryForm::Ask;
  algebra::Query whole = algebra;
  if (isAsk) keepOneSolution(whole);

  Split split;
  NodeId top = whole.root;
  const auto leaveToMerger = [&] {
    split.tail.insert(split.tail.begin(), whole.nodes[top].operation);
    top = whole.nodes[top].inputs.front();
  };
  const bool isLimited = isLimit(whole.nodes[top]);
  if (isLimited) leaveToMerger();
  // To follow changes through DISTINCT the Merger must keep all rows, so a key among the columns is better.
  if (isDistinct(whole.nodes[top]) && !(sendsChanges && std::holds_alternative<Spread>(spreadOf(whole, top)))) {
    leaveToMerger();
  }
  const std::variant<Spread, std::string> found = spreadOf(whole, top);
  if (const auto* objection = std::get_if<std::string>(&found)) throw refusal(*objection);

  const auto& spread = std::get<Spread>(found);
  split.key = writtenName(spread.key);
  split.ofPart = withSpread(std::move(whole), spread);
  if (isLimited) loosenLimit(split.ofPart);
  const algebra::Variables& variables = split.ofPart.nodes[split.ofPart.root].variables;
  split.ofPart.columns.assign(variables.begin(), variables.end());
  split.ofPart.order.clear();
  split.keepsRows = sendsChanges && (isAsk || !split.tail.empty());
  split.mergesWhilePaused = split.keepsRows || makesBlanks(query);
  return split;
}

std::string splitKeyOf(const ast::Query& query, const algebra::Query& algebra) {
  return splitOf(query, algebra).key;
}

}  // namespace weir
