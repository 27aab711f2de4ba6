#include "server/outbound/transfer.hpp"

#include <fmt/core.h>

#include "config/values.hpp"
#include "grammar/parse.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr int mostRedirects = 5;

}  // namespace

Transfer::Transfer(Fetch fetch, Fetcher::Done done, const config::Settings& settings, const AllowList& allowList)
    : fetch_(std::move(fetch)),
      done_(std::move(done)),
      settings_(settings),
      allowList_(allowList),
      deadline_(std::chrono::steady_clock::now() + settings.fetchTimeout) {}

CURL* Transfer::prepare() {
  try {
    const std::string lead = lowerCase(fetch_.url.substr(0, 8));
    if (!lead.starts_with("http://") && lead != "https://") {
      throw InputError(std::string(redirects_ == 0 ? "" : "a redirect cannot be followed: ") +
                       "only http:// and https:// URLs are fetched");
    }
    if (!allowList_.allows(current_.emplace(fetch_.url)) && first_) {
      throw HttpError(Status::Forbidden,
                      fmt::format("{} redirects to {}, which the setting allowed-urls does not allow",
                                  quote(first_->shown()), quote(current_->shown())));
    }
    allowList_.require(*current_);
    if (!first_) first_ = current_;
    setOptions();
    return handle_.get();
  } catch (const std::exception&) {
    fail(std::current_exception());
    return nullptr;
  }
}

void Transfer::addHeader(const Header& header) {
  if (!isPrintable(header.name + header.value)) throw InputError("a header cannot hold control characters");
  curl_slist* list = curl_slist_append(headers_.get(), (header.name + ": " + header.value).c_str());
  if (!list) throw std::bad_alloc();
  if (!headers_) headers_.reset(list);
}

void Transfer::setOptions() {
  handle_.reset(curl_easy_init());
  if (!handle_) throw std::bad_alloc();
  headers_.reset();
  body_.clear();
  error_[0] = '\0';
  const bool isFirstOrigin = std::tie(current_->scheme, current_->host, current_->port) ==
                             std::tie(first_->scheme, first_->host, first_->port);
  for (const Header& header : fetch_.headers) {
    if (isFirstOrigin || header.name == "Accept" || header.name == "Content-Type") addHeader(header);
  }
  addHeader({"Expect", ""});  // Or a large POST waits a second for a server that ignores it.

  const auto set = [this](CURLoption option, auto value) { curl_easy_setopt(handle_.get(), option, value); };
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - std::chrono::steady_clock::now());
  set(CURLOPT_URL, current_->whole.c_str());
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_PROXY, "");
  set(CURLOPT_NOSIGNAL, 1L);
#if CURL_AT_LEAST_VERSION(7, 87, 0)
  set(CURLOPT_QUICK_EXIT, 1L);  // Or giving up on a slow look-up of a name waits for it, and holds up all transfers.
#endif
  set(CURLOPT_TIMEOUT_MS, std::max<long>(left.count(), 1));
  set(CURLOPT_USERAGENT, "weir/" WEIR_VERSION);
  set(CURLOPT_ACCEPT_ENCODING, "");
  set(CURLOPT_HTTPHEADER, headers_.get());
  set(CURLOPT_ERRORBUFFER, error_.data());
  set(CURLOPT_WRITEFUNCTION, &Transfer::receive);
  set(CURLOPT_WRITEDATA, this);
  if (settings_.caFile) {
    set(CURLOPT_CAINFO, settings_.caFile->c_str());
    set(CURLOPT_CAPATH, static_cast<const char*>(nullptr));
  }
  if (!fetch_.body) return;
  set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(fetch_.body->size()));
  set(CURLOPT_POSTFIELDS, fetch_.body->data());
}

/// It gets the bytes once they are unpacked, so the limit holds for those.
std::size_t Transfer::receive(const char* bytes, std::size_t size, std::size_t count, void* self) noexcept {
  Transfer& transfer = *static_cast<Transfer*>(self);
  if (transfer.body_.size() + size * count > transfer.settings_.maxFetchSize) return 0;
  try {
    transfer.body_.append(bytes, size * count);
  } catch (const std::bad_alloc&) {
    return 0;
  }
  return size * count;
}

std::string Transfer::causeOf(CURLcode result) const {
  if (result == CURLE_OPERATION_TIMEDOUT) {
    return fmt::format("it took longer than {}, the setting fetch-timeout", formatDuration(settings_.fetchTimeout));
  }
  if (result == CURLE_WRITE_ERROR) {
    return fmt::format("its answer is larger than {}, the setting max-fetch-size",
                       config::formatSize(settings_.maxFetchSize));
  }
  if (result == CURLE_TOO_MANY_REDIRECTS) return fmt::format("it redirects more than {} times", mostRedirects);
  return escapeControls(error_[0] != '\0' ? error_.data() : curl_easy_strerror(result));
}

bool Transfer::finish(CURLcode result) {
  long status = 0;
  const char* location = nullptr;
  curl_easy_getinfo(handle_.get(), CURLINFO_RESPONSE_CODE, &status);
  curl_easy_getinfo(handle_.get(), CURLINFO_REDIRECT_URL, &location);
  if (result == CURLE_OK && location && (!fetch_.body || status == 307 || status == 308)) {
    fetch_.url = location;
    if (++redirects_ <= mostRedirects) return false;
    result = CURLE_TOO_MANY_REDIRECTS;
  }
  if (result != CURLE_OK) {
    fail(std::make_exception_ptr(
        FetchError(fmt::format("cannot reach {}: {}", quote(current_->shown()), causeOf(result)))));
    return true;
  }
  Fetched answer{static_cast<unsigned>(status), current_->whole, {}, std::move(body_)};
  for (curl_header* header = nullptr;
       (header = curl_easy_nextheader(handle_.get(), CURLH_HEADER, -1, header)) != nullptr;) {
    answer.headers.push_back({lowerCase(header->name), header->value});
  }
  done_(std::move(answer), nullptr);
  return true;
}

}  // namespace weir::server
