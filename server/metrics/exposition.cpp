#include "server/metrics/exposition.hpp"

#include <fmt/core.h>

namespace weir::server {
namespace {

/// The format has these three escapes and no others.
void appendLabelValue(std::string& out, std::string_view value) {
  out += '"';
  for (const char c : value) {
    if (c == '\\' || c == '"' || c == '\n') out += '\\';
    out += c == '\n' ? 'n' : c;
  }
  out += '"';
}

}  // namespace

void Exposition::declare(std::string_view name, std::string_view help) {
  name_ = name;
  text_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name, help, name.ends_with("_total") ? "counter" : "gauge");
}

void Exposition::sample(const std::vector<Label>& labels, double value) {
  text_ += name_;
  char separator = '{';
  for (const Label& label : labels) {
    text_.append(1, separator).append(label.name) += '=';
    appendLabelValue(text_, label.value);
    separator = ',';
  }
  text_ += fmt::format("{} {}\n", labels.empty() ? "" : "}", value);
}

void Exposition::single(std::string_view name, std::string_view help, double value) {
  declare(name, help);
  sample({}, value);
}

}  // namespace weir::server
