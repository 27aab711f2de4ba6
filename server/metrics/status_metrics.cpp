#include "server/metrics/status_metrics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace weir::server {
namespace {

double secondsOf(Duration duration) {
  return std::chrono::duration<double>(duration).count();
}

/// Writes metrics that have one sample for each stream, or for each query.
template <typename Status>
class Family {
public:
  /// `kind` is the label, and part of each metric's name.
  Family(Exposition& out, std::string_view kind, const std::vector<Served<Status>>& members)
      : out_(out), kind_(kind), members_(members) {}

  /// A member for which `read` gives nothing has no sample.
  void add(std::string_view name, std::string_view help,
           const std::function<std::optional<double>(const Served<Status>&)>& read) const {
    out_.declare(fmt::format("weir_{}_{}", kind_, name), help);
    for (const Served<Status>& member : members_) {
      if (const auto value = read(member)) out_.sample({{kind_, member.status.name}}, *value);
    }
  }

  void add(std::string_view name, std::string_view help, std::uint64_t Status::* field) const {
    add(name, help, [field](const Served<Status>& member) { return static_cast<double>(member.status.*field); });
  }

  void addProgress(Instant now) const {
    const auto progressOf = [](const Served<Status>& member) -> std::optional<double> {
      if (!member.status.progress) return std::nullopt;
      return secondsOf(member.status.progress->time_since_epoch());
    };
    add("progress_timestamp_seconds", "The instant through which it is complete, since 1970.", progressOf);
    add("lag_seconds", "How far its progress is behind the server's clock.", [&](const Served<Status>& member) {
      std::optional<double> seconds = progressOf(member);
      if (seconds) seconds = std::max(0.0, secondsOf(now.time_since_epoch()) - *seconds);
      return seconds;
    });
  }

  void addSubscribers() const {
    add("subscribers", "Open WebSockets and event streams that follow it.",
        [](const Served<Status>& member) { return static_cast<double>(member.subscribers); });
  }

private:
  Exposition& out_;
  std::string_view kind_;
  const std::vector<Served<Status>>& members_;
};

void writeStates(Exposition& out, const std::vector<Served<QueryStatus>>& queries) {
  using enum QueryState;
  out.declare("weir_query_state", "1 for the state that the query is in, and 0 for the others.");
  for (const Served<QueryStatus>& query : queries) {
    for (const auto& [state, word] : {std::pair{Running, "running"}, {Paused, "paused"}, {Failed, "failed"}}) {
      out.sample({{"query", query.status.name}, {"state", word}}, query.status.state == state ? 1 : 0);
    }
  }
}

}  // namespace

void writeStreamMetrics(Exposition& out, const std::vector<Served<StreamStatus>>& streams, Instant now) {
  const Family<StreamStatus> family(out, "stream", streams);
  family.add("elements_total", "Elements accepted.", &StreamStatus::elements);
  family.add("triples_total", "Triples in the elements accepted.", &StreamStatus::triples);
  family.add("late_elements_total", "Elements refused as late.", &StreamStatus::late);
  family.add("buffered_elements", "Elements that wait out the lateness.", &StreamStatus::buffered);
  family.add("retained_elements", "Elements retained.", &StreamStatus::retained);
  family.add("retained_bytes", "Memory that the retained elements take.", &StreamStatus::retainedBytes);
  family.addProgress(now);
  family.addSubscribers();
}

void writeQueryMetrics(Exposition& out, const std::vector<Served<QueryStatus>>& queries, Instant now) {
  const Family<QueryStatus> family(out, "query", queries);
  family.add("elements_total", "Elements taken.", &QueryStatus::elements);
  family.add("late_elements_total", "Elements whose time the query had already passed.", &QueryStatus::late);
  family.add("evaluations_total", "Evaluations.", &QueryStatus::evaluations);
  family.add("evaluation_seconds_total", "Time spent on its elements and evaluations.",
             [](const Served<QueryStatus>& query) { return secondsOf(query.status.evaluationTime); });
  family.add("reports_total", "Reports made.", &QueryStatus::reports);
  family.add("rows_total", "Solutions or triples in the reports.", &QueryStatus::rows);
  family.add("serialisations_total", "Texts written of its reports, each for all subscribers of one format.",
             [](const Served<QueryStatus>& query) { return static_cast<double>(query.serialisations); });
  family.add("memory_bytes", "Memory that its windows and operators take.", &QueryStatus::memoryBytes);
  family.addProgress(now);
  family.addSubscribers();
  writeStates(out, queries);
}

}  // namespace weir::server
