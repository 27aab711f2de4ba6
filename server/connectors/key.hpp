#pragma once

#include <compare>
#include <string>
#include <string_view>

namespace weir::server {

enum class ConnectorKind { Source, Sink, Observer };

/// source, sink or observer
std::string_view wordFor(ConnectorKind kind);

/// Names a source, a sink or an observer.
struct ConnectorKey {
  ConnectorKind kind = ConnectorKind::Source;
  std::string query;  ///< Only an observer's.
  std::string name;   ///< An observer's id.

  static ConnectorKey ofEntry(ConnectorKind kind, const std::string& entry);

  /// Where the registry has its definition.
  [[nodiscard]] std::string section() const;
  [[nodiscard]] std::string entry() const;

  /// As in "source 'plant'".
  [[nodiscard]] std::string describe() const;

  auto operator<=>(const ConnectorKey&) const = default;
};

}  // namespace weir::server
