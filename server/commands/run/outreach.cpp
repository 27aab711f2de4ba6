#include "server/commands/run/outreach.hpp"

#include <algorithm>

#include "config/table.hpp"
#include "grammar/parse.hpp"
#include "server/commands/files/context_files.hpp"
#include "server/commands/files/diagnostics.hpp"

namespace weir {
namespace {

config::Settings settingsOf(const RunFlags& flags) {
  std::string urls;
  for (const std::string& url : flags.allowedUrls) urls += (urls.empty() ? "" : "\n") + url;
  config::Settings settings;
  assignSetting(settings, "allowed-urls", urls);
  assignSetting(settings, "ca-file", flags.caFile);
  assignSetting(settings, "fetch-timeout", flags.fetchTimeout);
  assignSetting(settings, "max-fetch-size", flags.maxFetchSize);
  assignSetting(settings, "fetch-cache-time", "365d");
  return settings;
}

}  // namespace

void assignSetting(config::Settings& settings, std::string_view key, const std::string& given) {
  const config::Setting& setting = *std::ranges::find(config::settingsTable(), key, &config::Setting::key);
  try {
    setting.assign(settings, given.empty() ? setting.byDefault : given, {.duration = parseDuration});
  } catch (const std::runtime_error& error) {
    throw UsageError(setting.flag() + ": " + error.what());
  }
}

Outreach::Outreach(const RunFlags& flags)
    : settings_(settingsOf(flags)),
      fetcher_(settings_),
      contexts_(fetcher_, settings_, [] { return true; }),
      reading_(readOptionsOfFlags(flags.base, flags.jsonLdContexts)),
      answers_{.fetch = [this](const RemoteRequest& request) { return fetch(request); }} {
  fetcher_.allowList().noteListening(true);
  reading_.jsonLdContexts = contexts_.behind(reading_.jsonLdContexts);
}

RemoteAnswer Outreach::fetch(const RemoteRequest& request) {
  server::FetchOutcome outcome;
  try {
    outcome.fetched = fetcher_.fetch(server::fetchOf(request));
  } catch (const std::exception&) {
    outcome.error = std::current_exception();
  }
  RemoteAnswer answer = server::answerOf(request, std::move(outcome), reading_);
  if (answer.fault == RemoteFault::NotAllowed) answer.error += "; set it with --allowed-url";
  return answer;
}

}  // namespace weir
