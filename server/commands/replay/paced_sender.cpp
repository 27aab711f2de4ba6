#include "server/commands/replay/paced_sender.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "engine/report/write.hpp"
#include "server/commands/files/diagnostics.hpp"

namespace weir {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr std::size_t requestBytes = std::size_t{512} << 10;

}  // namespace

PacedSender::PacedSender(StreamClient& client, double speed, std::string file, Progress& progress)
    : client_(client),
      speed_(speed),
      file_(std::move(file)),
      progress_(progress),
      head_(std::make_shared<const ReportHead>(ReportHead{"replay", ResultKind::Graph})) {}

void PacedSender::send(const StampedElement& element) {
  waitUntilDue(element.time);
  progress_.noteTime(element.time);
  const Report report = reportOf(element, head_);
  // Two elements of one name would merge in one message.
  if (request_.size() >= requestBytes || names_.contains(report.graphName)) flush();
  if (request_.empty()) firstLine_ = element.element->line;
  names_.insert(report.graphName);
  writeReport(request_, report, Format::TriG);
}

void PacedSender::waitUntilDue(Instant time) {
  if (!origin_) {
    origin_ = time;
    start_ = std::chrono::steady_clock::now();
  }
  const Seconds due = (Seconds(time.time_since_epoch()) - Seconds(origin_->time_since_epoch())) / speed_;
  const auto remaining = [&] { return due - Seconds(std::chrono::steady_clock::now() - start_); };
  while (remaining() > Seconds::zero()) {
    flush();
    std::this_thread::sleep_for(std::min(remaining(), Seconds(1)));
  }
}

void PacedSender::flush() {
  if (request_.empty()) return;
  FeedCounts counts;
  try {
    counts = client_.feed(request_);
  } catch (const std::exception& error) {
    const std::string cause = fmt::format("{} (elements accepted before this: {})", error.what(), totals_.elements);
    throw FileError(file_, InputError(cause, {firstLine_}));
  }
  if (counts.late > 0 && totals_.late == 0) {
    progress_.warn(file_, "the request that starts here had late elements, which reach no query", {firstLine_});
  }
  totals_ = {totals_.elements + counts.elements, totals_.triples + counts.triples, totals_.late + counts.late};
  progress_.noteElements(totals_.elements);
  request_.clear();
  names_.clear();
}

}  // namespace weir
