#pragma once

#include <string>
#include <vector>

namespace weir {

/// The command line of `weir run`, as typed.
struct RunFlags {
  std::string query;
  std::vector<std::string> streams;
  std::vector<std::string> graphs;
  std::vector<std::string> mappings;
  std::string format;
  std::string until;
  std::string base;
  std::string language;
  std::string library;
  std::string maxSteps;
  std::string maxQueryMemory;
  std::string lateness;
  std::string timePredicate;
  std::vector<std::string> jsonLdContexts;
  std::vector<std::string> allowedUrls;
  std::string caFile;
  std::string fetchTimeout;
  std::string maxFetchSize;
  bool noProgress = false;
};

/// Runs the query over the files and prints its reports.
void runQuery(const RunFlags& flags);

}  // namespace weir
