#pragma once

#include <span>
#include <string>

#include "grammar/parse.hpp"
#include "server/commands/files/diagnostics.hpp"

namespace weir {

struct QueryFile {
  std::string name;  ///< What messages call the file.
  std::string text;
  ast::Query query;

  /// Runs `work`, and puts the file's name and the offending line to an InputError.
  template <class Work>
  auto locate(const Work& work) const {
    try {
      return work();
    } catch (const InputError& error) {
      throw located(error);
    }
  }

  [[nodiscard]] FileError located(const InputError& error) const;
  void print(std::span<const ast::Warning> warnings) const;
};

/// The flags that say how to read a query.
struct QueryFlags {
  std::string base;
  std::string language;  ///< If empty, the file's extension gives it.
  std::string library;
};

/// Throws UsageError.
ParseOptions parseOptionsFor(const std::string& path, const QueryFlags& flags);

/// Leaves the text unparsed. Throws FileError.
QueryFile readQueryText(const std::string& path);

/// Throws FileError.
QueryFile readQueryFile(const std::string& path, const QueryFlags& flags);

}  // namespace weir
