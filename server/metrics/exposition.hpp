#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace weir::server {

/// Writes Prometheus's text format, version 0.0.4.
class Exposition {
public:
  static constexpr std::string_view mediaType = "text/plain; version=0.0.4";

  struct Label {
    std::string_view name;
    std::string_view value;
  };

  /// Starts a metric. By Prometheus's convention, one whose name ends in _total is a counter, and any other a gauge.
  void declare(std::string_view name, std::string_view help);

  /// Adds a sample to the metric that was declared last.
  void sample(const std::vector<Label>& labels, double value);

  /// A metric with one sample and no labels.
  void single(std::string_view name, std::string_view help, double value);

  [[nodiscard]] std::string take() && { return std::move(text_); }

private:
  std::string text_;
  std::string name_;
};

}  // namespace weir::server
