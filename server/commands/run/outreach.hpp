#pragma once

#include "server/commands/run/run.hpp"
#include "server/federation/context_cache.hpp"

namespace weir {

/// What `weir run` fetches. It waits for each answer, so its reports do not depend on how fast they come.
class Outreach {
public:
  /// Throws UsageError.
  explicit Outreach(const RunFlags& flags);
  ~Outreach() { fetcher_.stop(); }

  /// How to read files, with contexts that are fetched if they have no local copy.
  [[nodiscard]] const ReadOptions& reading() const { return reading_; }
  [[nodiscard]] const RemoteAnswers& answers() const { return answers_; }

private:
  RemoteAnswer fetch(const RemoteRequest& request);

  config::Settings settings_;
  server::Fetcher fetcher_;
  server::ContextCache contexts_;
  ReadOptions reading_;
  RemoteAnswers answers_;
};

/// Reads a flag of `weir run` as the server's setting of that name, or gives that its default. Throws UsageError.
void assignSetting(config::Settings& settings, std::string_view key, const std::string& given);

}  // namespace weir
