// Waiting until this node knows what the others have done.

#include <set>

#include "engine/saved/bytes.hpp"
#include "server/cluster/node.hpp"
#include "server/connectors/connectors.hpp"
#include "server/http/text.hpp"

namespace weir {

template <>
struct saved::Layout<PlanNode> {
  static void of(saved::ByteWriter& io, const PlanNode& it) {
    io(it.name, it.detail, it.variables, it.rows, it.changes, it.inputs);
  }
  static void of(saved::ByteReader& io, PlanNode& it) {
    io(it.name, it.detail, it.variables, it.rows, it.changes, it.inputs);
  }
};

namespace server::cluster {
namespace {

using namespace std::chrono_literals;

constexpr auto patienceForOverview = 2s;
constexpr auto patienceForQuery = 60s;
constexpr std::string_view aboutConnectors = "connectors";
constexpr std::string_view aboutPlan = "plan ";

Unavailable unanswered() {
  return Unavailable("the node that runs a query which this request needs has not answered");
}

std::set<std::string> queriesDownstreamOf(const std::string& stream, const Engine& engine) {
  std::set<std::string> queries;
  std::vector<std::string> streams{stream};
  while (!streams.empty()) {
    const std::vector<std::string> readers = engine.streamStatus(streams.back()).readers;
    streams.pop_back();
    for (const std::string& reader : readers) {
      const std::string published = queries.insert(reader).second ? engine.queryStatus(reader).publishes : "";
      if (!published.empty()) streams.push_back(published);
    }
  }
  return queries;
}

}  // namespace

/// A query must hear what those before it have published, so each stage takes a round of its own.
Task<Node::Heard> Node::hear(Hearing hearing) {
  Heard heard;
  std::vector<std::vector<Replica::ShareStatus>> stages;
  for (std::size_t stage = 0; stage == 0 || stage < stages.size();) {
    const bool expectsShares = hearing.isChosen && !replica_->stagesOf(hearing.isChosen).empty();
    const bool wantsOutput = hearing.needsEveryMember || expectsShares;
    const Sending sync(*this, Sync{wantsOutput, hearing.question});
    const Condition isBack = [&] { return sync->fate != Fate::Open || hearing.givesUp(); };
    co_await until(isBack);
    if (sync->fate != Fate::Applied || !isMember_) co_return heard;
    if (hearing.isChosen) stages = replica_->stagesOf(hearing.isChosen);
    if (!wantsOutput && !stages.empty()) continue;

    const std::vector<Replica::ShareStatus> shares = stage < stages.size() ? stages[stage] : decltype(shares)();
    const Roster& roster = progress_.roster;
    const Turn turn = sync->turn;
    const std::vector<Roster::Member> asked = hearing.needsEveryMember ? roster.members : decltype(asked)();
    const auto isAnswered = [&] {
      const auto hasAnswered = [&](const Roster::Member& each) {
        const Roster::Member* member = roster.find(each.session);
        return !member || member->answered >= turn;
      };
      return std::ranges::all_of(shares, [&](const auto& share) { return roster.isAnswered(share.id, turn); }) &&
             std::ranges::all_of(asked, hasAnswered);
    };
    const Condition isOver = [&] { return !isMember_ || isAnswered() || hearing.givesUp(); };
    co_await until(isOver);
    if (!isMember_ || !isAnswered()) co_return heard;
    heard.answers = sync->answers;

    if (hearing.needsRest) stages = replica_->stagesOf(hearing.isChosen);
    if (!hearing.needsRest || stage >= stages.size() ||
        std::ranges::none_of(stages[stage], &Replica::ShareStatus::isBusy)) {
      ++stage;
      continue;
    }
    const Condition hasRested = [end = Steady::now() + 20ms] { return Steady::now() >= end; };
    co_await until(hasRested);
    if (!isMember_ || hearing.givesUp()) co_return heard;
  }
  heard.isComplete = true;
  co_return heard;
}

Replica::Chooser Node::chooserFor(const Scope& scope) {
  using enum Scope::Kind;
  switch (scope.kind) {
    case Query: return [name = scope.name](const QueryStatus& query) { return query.name == name; };
    case Stream: return [name = scope.name](const QueryStatus& query) { return query.publishes == name; };
    case Readers:
      return [readers = queriesDownstreamOf(scope.name, *engine_)](const QueryStatus& query) {
        return readers.contains(query.name);
      };
    case Publishers: return [](const QueryStatus& query) { return !query.publishes.empty(); };
    case Overview:
    case Connectors: return [](const QueryStatus& /*query*/) { return true; };
    case Data: break;
  }
  return {};
}

/// Without JetStream, a read gets what this node has.
Task<bool> Node::catchUp(Scope scope) {
  if (health() != Health::Ok) co_return false;
  const bool isOfConnectors = scope.kind == Scope::Kind::Connectors;
  const bool isLenient = isOfConnectors || scope.kind == Scope::Kind::Overview;
  Hearing hearing{chooserFor(scope), std::string(isOfConnectors ? aboutConnectors : ""), isOfConnectors};
  hearing.givesUp = [this, end = Steady::now() + (isLenient ? patienceForOverview : patienceForQuery)] {
    return Steady::now() >= end || health() != Health::Ok;
  };
  Finishing<Heard> hearingAll(hear(std::move(hearing)));
  co_await hearingAll;
  const Heard heard = hearingAll.take();
  if (!heard.isComplete && !isLenient && health() == Health::Ok) throw unanswered();
  if (!heard.answers.empty()) services_.connectors->adoptActivities(heard.answers.front());
  co_return heard.isComplete;
}

Task<PlanNode> Node::plan(std::string query) {
  const Steady::time_point end = Steady::now() + patienceForQuery;
  // A share that moves meanwhile is answered for by neither node.
  while (Steady::now() < end) {
    requireWritable();
    Hearing hearing{chooserFor({Scope::Kind::Query, query}), std::string(aboutPlan) + query};
    hearing.givesUp = [&] { return Steady::now() >= end || health() != Health::Ok; };
    Finishing<Heard> asking(hear(std::move(hearing)));
    co_await asking;
    requireWritable();
    const QueryStatus status = engine_->queryStatus(query);
    if (status.state == QueryState::Failed) co_return engine_->plan(query);
    PlanNode merge{"Merge", std::to_string(status.partitions) + " parts"};
    const Heard heard = asking.take();
    for (const std::string& answer : heard.answers) {
      std::ranges::move(saved::decode<std::vector<PlanNode>>(answer), std::back_inserter(merge.inputs));
    }
    if (merge.inputs.size() != status.partitions) continue;
    if (status.partitions == 1) co_return std::move(merge.inputs.front());
    std::ranges::sort(merge.inputs, {}, &PlanNode::detail);
    merge.variables = merge.inputs.front().variables;
    for (const PlanNode& part : merge.inputs) {
      merge.rows += part.rows;
      merge.changes += part.changes;
    }
    co_return merge;
  }
  throw unanswered();
}

std::optional<std::string> Node::answerTo(const std::string& question) const {
  if (question.starts_with(aboutPlan)) return saved::encode(replica_->plansOf(question.substr(aboutPlan.size())));
  if (!isCoordinator() || !hasStarted_) return std::nullopt;
  return services_.connectors->describeActivities();
}

}  // namespace server::cluster
}  // namespace weir
