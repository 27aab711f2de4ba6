#include "server/metrics/connector_metrics.hpp"

#include <fmt/core.h>

namespace weir::server {
namespace {

std::vector<Exposition::Label> labelsOf(const ConnectorKey& key) {
  if (key.kind == ConnectorKind::Observer) return {{"query", key.query}, {"observer", key.name}};
  return {{wordFor(key.kind), key.name}};
}

}  // namespace

void writeConnectorMetrics(Exposition& out, ConnectorKind kind, const std::vector<ConnectorStatus>& connectors) {
  const auto add = [&](std::string_view name, std::string_view help, std::uint64_t ConnectorStatus::* field) {
    out.declare(fmt::format("weir_{}_{}", wordFor(kind), name), help);
    for (const ConnectorStatus& each : connectors) out.sample(labelsOf(each.key), static_cast<double>(each.*field));
  };
  if (kind == ConnectorKind::Source) {
    add("messages_total", "Messages received, bad ones included.", &ConnectorStatus::messages);
    add("rejected_messages_total", "Messages that could not be fed.", &ConnectorStatus::rejected);
    add("missed_messages_total", "Messages that another Weir no longer retained.", &ConnectorStatus::missed);
    add("elements_total", "Elements accepted.", &ConnectorStatus::elements);
    add("late_elements_total", "Elements refused as late.", &ConnectorStatus::late);
  } else {
    add("delivered_reports_total", "Reports that the receiver has confirmed.", &ConnectorStatus::delivered);
    add("missed_reports_total", "Reports that will never be delivered.", &ConnectorStatus::missed);
    add("pending_reports", "Reports that are yet to be delivered.", &ConnectorStatus::pending);
  }
  add("failures_total", "Attempts that failed, and connections that were lost.", &ConnectorStatus::failures);

  out.declare(fmt::format("weir_{}_state", wordFor(kind)), "1 for the state that it is in, and 0 for the others.");
  for (const ConnectorStatus& each : connectors) {
    for (std::size_t state = 0; state < connectorStateWords.size(); ++state) {
      std::vector<Exposition::Label> labels = labelsOf(each.key);
      labels.push_back({"state", connectorStateWords.at(state)});
      out.sample(labels, static_cast<std::size_t>(each.state) == state ? 1 : 0);
    }
  }
}

}  // namespace weir::server
