#include <curl/curl.h>
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <memory>

#include "server/commands/commands.hpp"
#include "server/commands/files/standard_output.hpp"
#include "server/commands/setting_sources.hpp"

namespace weir {
namespace {

constexpr long patienceSeconds = 5;
constexpr long statusOk = 200;
constexpr long statusUnavailable = 503;

std::string urlOf(const config::Settings& settings, const char* path) {
  config::Address address = settings.listen;
  if (address.port == 0) throw UsageError("the server picks its own port; give that with --listen");
  if (address.host == "0.0.0.0") address.host = "127.0.0.1";
  if (address.host == "::") address.host = "::1";
  return (settings.tlsCertificate ? "https://" : "http://") + config::formatAddress(address) + path;
}

std::size_t discard(const char* /*bytes*/, std::size_t size, std::size_t count, void* /*unused*/) {
  return size * count;
}

long statusAt(const std::string& url) {
  const std::unique_ptr<CURL, void (*)(CURL*)> request(curl_easy_init(), curl_easy_cleanup);
  if (!request) throw std::runtime_error("cannot set up libcurl");
  curl_easy_setopt(request.get(), CURLOPT_URL, url.c_str());
  curl_easy_setopt(request.get(), CURLOPT_PROXY, "");
  curl_easy_setopt(request.get(), CURLOPT_TIMEOUT, patienceSeconds);
  curl_easy_setopt(request.get(), CURLOPT_WRITEFUNCTION, discard);
  // The certificate is for the server's public name, not the address that it listens on, and nothing secret is sent.
  curl_easy_setopt(request.get(), CURLOPT_SSL_VERIFYPEER, 0L);
  curl_easy_setopt(request.get(), CURLOPT_SSL_VERIFYHOST, 0L);
  if (const CURLcode result = curl_easy_perform(request.get()); result != CURLE_OK) {
    throw std::runtime_error(fmt::format("no reply from {}: {}", url, curl_easy_strerror(result)));
  }
  long status = 0;
  curl_easy_getinfo(request.get(), CURLINFO_RESPONSE_CODE, &status);
  return status;
}

int checkHealth(const config::Sources& sources, bool onlyLive) {
  const std::string url = urlOf(loadWithEnvironment(sources).settings, onlyLive ? "/health/live" : "/health/ready");
  const long status = statusAt(url);
  if (status != statusOk) {
    const char* meaning =
        status == statusUnavailable ? ": it is recovering, cannot write, or has no connection free" : "";
    throw std::runtime_error(fmt::format("{} answered {}{}", url, status, meaning));
  }
  writeStandardOutput(onlyLive ? "live\n" : "ready\n");
  return 0;
}

}  // namespace

Command defineHealth(CLI::App& subcommand) {
  subcommand.description("Ask the server on this machine whether it is ready");
  subcommand.footer(
      R"(It reads the settings as 'weir serve' does, for the address and for TLS. The exit code is 1 for no.

Examples:
  weir health
  weir health --config /etc/weir/weir.toml --live)");
  const auto sources = std::make_shared<config::Sources>();
  const auto setAddress = [sources](const std::string& address) { sources->flags["listen"] = address; };
  subcommand.add_option_function<std::string>("--listen", setAddress, "The server's address, by default as for serve")
      ->option_text("HOST:PORT");
  subcommand.add_option("--config", sources->file, "The server's file of settings")->option_text("FILE");
  const CLI::Option* live =
      subcommand.add_flag("--live")->description("Ask only whether it answers, as it does while it recovers");
  return [sources, live] { return checkHealth(*sources, live->count() > 0); };
}

}  // namespace weir
