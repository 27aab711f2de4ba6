#include "server/outbound/fetcher.hpp"

#include <future>
#include <map>
#include <mutex>
#include <thread>

#include "server/outbound/transfer.hpp"

namespace weir::server {

std::optional<std::string> Fetched::header(std::string_view lowerCaseName) const {
  const auto found = std::ranges::find(headers, lowerCaseName, &Header::name);
  return found == headers.end() ? std::nullopt : std::optional(found->value);
}

class Fetcher::Loop {
public:
  Loop(const config::Settings& settings, const AllowList& allowList) : settings_(settings), allowList_(allowList) {
    if (!multi_) throw std::bad_alloc();
  }

  void add(Fetch fetch, Done done) {
    std::unique_lock lock(mutex_);
    if (isStopping_) {
      lock.unlock();
      return done({}, std::make_exception_ptr(Stopping()));
    }
    waiting_.push_back(std::make_unique<Transfer>(std::move(fetch), std::move(done), settings_, allowList_));
    if (!thread_.joinable()) thread_ = std::thread([this] { work(); });
    curl_multi_wakeup(multi_.get());
  }

  void stop() {
    {
      const std::lock_guard lock(mutex_);
      isStopping_ = true;
    }
    curl_multi_wakeup(multi_.get());
    if (thread_.joinable()) thread_.join();
  }

private:
  void work() {
    constexpr int longestWait = 1000;
    for (bool isLast = false; !isLast;) {
      std::unique_lock lock(mutex_);
      isLast = isStopping_;
      auto arrived = std::exchange(waiting_, {});
      lock.unlock();
      for (auto& transfer : arrived)
        isLast ? transfer->fail(std::make_exception_ptr(Stopping())) : begin(std::move(transfer));
      int count = 0;
      curl_multi_perform(multi_.get(), &count);
      while (const CURLMsg* message = curl_multi_info_read(multi_.get(), &count))
        end(message->easy_handle, message->data.result);
      if (!isLast) curl_multi_poll(multi_.get(), nullptr, 0, longestWait, nullptr);
    }
    for (const auto& [handle, transfer] : std::exchange(running_, {})) {
      curl_multi_remove_handle(multi_.get(), handle);
      transfer->fail(std::make_exception_ptr(Stopping()));
    }
  }

  void begin(std::unique_ptr<Transfer> transfer) {
    if (CURL* handle = transfer->prepare()) {
      running_[handle] = std::move(transfer);
      curl_multi_add_handle(multi_.get(), handle);
    }
  }

  void end(CURL* handle, CURLcode result) {
    curl_multi_remove_handle(multi_.get(), handle);
    std::unique_ptr<Transfer> transfer = std::move(running_.extract(handle).mapped());
    if (!transfer->finish(result)) begin(std::move(transfer));
  }

  const config::Settings& settings_;
  const AllowList& allowList_;
  std::unique_ptr<CURLM, CURLMcode (*)(CURLM*)> multi_{
      curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK ? curl_multi_init() : nullptr, curl_multi_cleanup};
  std::map<CURL*, std::unique_ptr<Transfer>> running_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Transfer>> waiting_;
  bool isStopping_ = false;
  std::thread thread_;  ///< Started by the first request.
};

Fetcher::Fetcher(const config::Settings& settings)
    : allowList_(settings.allowedUrls), loop_(std::make_unique<Loop>(settings, allowList_)) {}

Fetcher::~Fetcher() {
  stop();
}

void Fetcher::start(Fetch fetch, Done done) {
  loop_->add(std::move(fetch), std::move(done));
}

Fetched Fetcher::fetch(Fetch fetch) {
  const auto promise = std::make_shared<std::promise<Fetched>>();
  std::future<Fetched> future = promise->get_future();
  start(std::move(fetch), [promise](Fetched answer, const std::exception_ptr& error) {
    error ? promise->set_exception(error) : promise->set_value(std::move(answer));
  });
  return future.get();
}

void Fetcher::stop() {
  loop_->stop();
}

}  // namespace weir::server
