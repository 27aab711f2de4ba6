#include "server/results/subscription.hpp"

#include <fmt/core.h>

namespace weir::server {
namespace {

/// What a stalled subscriber holds in memory, and how long one keeps a writer from the others.
constexpr ReportLog::Limits batchLimits{512, std::size_t{256} << 10};

class Subscription : public Outflow, public std::enable_shared_from_this<Subscription> {
public:
  Subscription(std::shared_ptr<ReportLog> log, std::uint64_t after, Format format, ThreadPool& writers)
      : log_(std::move(log)), position_(after), format_(format), writers_(writers) {
    writePreamble(preamble_, *log_->head(), format_);
    ++log_->subscribers;
  }

  ~Subscription() override {
    log_->forget(this);
    --log_->subscribers;
  }

  void next(std::function<void(Batch)> receive) override {
    receive_ = std::move(receive);
    wait();
  }

private:
  void wait() {
    log_->whenPast(position_, this, [weak = weak_from_this(), &writers = writers_](bool isTiny) {
      const auto deliverIfAlive = [weak] {
        if (const auto self = weak.lock()) self->deliver();
      };
      if (isTiny) return deliverIfAlive();
      writers.post(deliverIfAlive);
    });
  }

  void deliver() {
    Batch batch;
    try {
      fill(batch);
    } catch (const std::exception& error) {
      batch.ending = {Ending::Cause::Failed, fmt::format("cannot write number {}: {}", position_ + 1, error.what())};
    }
    if (batch.items.empty() && !batch.ending) return wait();
    std::exchange(receive_, nullptr)(std::move(batch));
  }

  void fill(Batch& batch) {
    const ReportLog::Slice slice = log_->read(position_, batchLimits);
    if (const std::uint64_t dropped = slice.extent.dropped; position_ < dropped) {
      const std::string reason =
          fmt::format("too slow: {0} to {1} are no longer retained; resume with after={1}", position_ + 1, dropped);
      batch.ending = {Ending::Cause::FellBehind, reason, dropped};
      return;
    }
    for (const auto& entry : slice.entries) {
      auto text = log_->sharedText(*entry, format_);
      // The header line of CSV and TSV goes with the first report, so that each message is one report.
      if (!preamble_.empty()) text = std::make_shared<const std::string>(std::exchange(preamble_, {}) + *text);
      batch.items.push_back({entry->sequence, std::move(text)});
      position_ = entry->sequence;
    }
    batch.ending = slice.ending;
  }

  std::shared_ptr<ReportLog> log_;
  std::uint64_t position_;
  Format format_;
  ThreadPool& writers_;
  std::string preamble_;
  std::function<void(Batch)> receive_;
};

}  // namespace

std::shared_ptr<Outflow> subscribe(std::shared_ptr<ReportLog> log, std::uint64_t after, Format format,
                                   ThreadPool& writers) {
  return std::make_shared<Subscription>(std::move(log), after, format, writers);
}

}  // namespace weir::server
