#include "server/commands/files/diagnostics.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "engine/report/terminal_text.hpp"

namespace weir {
namespace {

std::string placeOf(std::string_view file, Position position) {
  if (position.line == 0) return std::string(file);
  if (position.column == 0) return fmt::format("{}:{}", file, position.line);
  return fmt::format("{}:{}:{}", file, position.line, position.column);
}

std::string describe(std::string_view file, const InputError& error) {
  const std::string excerpt = error.excerpt();
  return fmt::format("{}: error: {}{}{}", placeOf(file, error.position()), error.what(), excerpt.empty() ? "" : "\n",
                     excerpt);
}

}  // namespace

FileError::FileError(std::string_view file, const InputError& error) : std::runtime_error(describe(file, error)) {}

void printDiagnostic(std::string_view text) {
  std::string line = printable(text, true);
  if (!line.ends_with('\n')) line += '\n';
  std::fputs(line.c_str(), stderr);
}

void printError(std::string_view text) {
  printDiagnostic(fmt::format("weir: error: {}", text));
}

void printWarning(std::string_view file, std::string_view text, Position position) {
  printDiagnostic(fmt::format("{}: warning: {}", placeOf(file, position), text));
}

}  // namespace weir
