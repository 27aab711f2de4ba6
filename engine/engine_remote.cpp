// Queries that read from other servers.

#include <set>

#include "engine/engine_state.hpp"

namespace weir {
namespace {

std::vector<ast::Term> graphsOfDataset(const ast::Query& query) {
  std::vector<ast::Term> graphs = query.from;
  graphs.insert(graphs.end(), query.fromNamed.begin(), query.fromNamed.end());
  return graphs;
}

std::vector<const algebra::Node*> servicesOf(const algebra::Query& algebra) {
  std::vector<const algebra::Node*> services;
  for (const algebra::Node& node : algebra.nodes) {
    if (std::holds_alternative<algebra::Service>(node.operation)) services.push_back(&node);
  }
  return services;
}

}  // namespace

bool Engine::State::isStored(const std::string& graph) const {
  const Term name = dictionary.find(TermView(iriKey(graph)));
  return name && store.hasGraph(name);
}

std::unique_ptr<RemoteData> Engine::State::prepareFetching(const ast::Query& query, const algebra::Query& algebra,
                                                           const RemoteAnswers* answers, RemoteData::Lifetime lifetime,
                                                           std::vector<ast::Warning>& warnings) const {
  const std::vector<const algebra::Node*> services = servicesOf(algebra);
  std::vector<ast::Term> graphs = answers ? graphsOfDataset(query) : std::vector<ast::Term>();
  std::set<std::string> seen;
  std::erase_if(graphs, [&](const ast::Term& name) {
    return !isFetchable(name.value) || isStored(name.value) || !seen.insert(name.value).second;
  });
  for (const ast::Term& name : algebra.graphsNamed) {
    if (isStored(name.value) || !seen.insert(name.value).second) continue;
    warnings.push_back({"the graph <" + name.value + "> does not exist yet", name.position});
  }
  if (graphs.empty() && services.empty()) return nullptr;

  RemoteAnswers given = answers ? *answers : refusingAll();
  std::set<RemoteRequest> missing;
  const auto require = [&](const RemoteRequest& request) {
    if (!given.find(request)) missing.insert(request);
  };
  for (const ast::Term& name : graphs) require({name.value});
  for (const algebra::Node* node : services) {
    const auto& service = std::get<algebra::Service>(node->operation);
    if (node->inputs.empty()) require({service.url, service.pattern, query.base, service.written});
  }
  if (!missing.empty()) throw AnswersNeeded({missing.begin(), missing.end()});

  // A graph that may not be fetched is only a name, and the query is no different from one that fetches nothing.
  std::erase_if(graphs, [&](const ast::Term& name) {
    const RemoteAnswer& answer = *given.find({name.value});
    if (answer.fault == RemoteFault::None || answer.fault == RemoteFault::Failed) return false;
    warnings.push_back({describeUnfetchedGraph(name.value, answer), name.position});
    return true;
  });
  if (graphs.empty() && services.empty()) return nullptr;
  if (!answers && lifetime == RemoteData::Lifetime::Registered) given.fetch = nullptr;  // Its data must not fail it.
  auto remote = std::make_unique<RemoteData>(std::move(given), lifetime);
  for (const ast::Term& name : graphs) remote->use({name.value}, name.position);
  return remote;
}

std::unique_ptr<RemoteData> Engine::State::restoreFetched(const ast::Query& query, const algebra::Query& algebra,
                                                          RecordSource& records, std::uint64_t owner) const {
  auto remote = std::make_unique<RemoteData>(RemoteAnswers(), RemoteData::Lifetime::Registered);
  remote->restore(records, {RecordKind::Fetched, owner});
  for (const ast::Term& name : graphsOfDataset(query)) {
    if (remote->has({name.value})) remote->use({name.value}, name.position);
  }
  if (remote->graphs().empty() && servicesOf(algebra).empty()) return nullptr;
  return remote;
}

std::vector<RemoteRequest> Engine::takeDueRequests(Instant now) {
  std::vector<RemoteRequest> due;
  for (QueryEntry* query : state_->workers()) {
    if (query->remote) query->remote->takeDue(now, due);
  }
  return due;
}

void Engine::supply(const RemoteRequest& request, const RemoteAnswer& answer) {
  const Round round = state_->nextRound();
  for (QueryEntry* query : state_->workers()) {
    if (!query->remote || !query->remote->has(request) || !query->remote->supply(request, answer)) continue;
    Cohort& cohort = query->running->cohort();
    // A search must not see its graphs change, so it is finished first.
    if (cohort.unfinished() && cohort.firstVariant().execution.pipeline().search()) cohort.resume(EngineLimits::none);
    cohort.noteStoreChange(StoreChange(), round);
    query->isBehind = true;
    state_->noteFailure(*query);
  }
  resume();
  state_->settle();
}

}  // namespace weir
