#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/store/graph_target.hpp"
#include "server/commands/files/flag_names.hpp"
#include "server/commands/run/run.hpp"

namespace weir {

struct StreamSource {
  std::string name;
  std::vector<std::string> paths;
  std::string mappingPath;  ///< Empty for none.
};

struct GraphSource {
  GraphTarget target;
  std::string path;
};

/// What --stream, --mapping and --graph give, in the order of the flags.
struct Sources {
  std::vector<StreamSource> streams;
  std::vector<GraphSource> graphs;
};

/// Throws UsageError.
Sources sourcesOf(const RunFlags& flags, const FlagNames& names);

/// Throws UsageError unless the flags give exactly the streams that the query reads.
void requireSameStreams(std::span<const StreamSource> given, std::span<const std::string> read);

}  // namespace weir
