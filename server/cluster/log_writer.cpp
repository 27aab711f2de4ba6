#include "server/cluster/log_writer.hpp"

#include "server/runtime/clock.hpp"
#include "server/runtime/log.hpp"

namespace weir::server::cluster {

LogWriter::LogWriter(JetStream& jetStream, Session session, Log& log)
    : jetStream_(jetStream),
      session_(session),
      log_(log),
      thread_([this](const std::stop_token& stop) { work(stop); }) {}

void LogWriter::send(std::uint64_t ticket, Entry::Content content) {
  {
    const std::lock_guard lock(mutex_);
    entries_.push_back({session_, ticket, {}, std::move(content)});
  }
  changed_.notify_all();
}

void LogWriter::note(Reading reading) {
  const std::lock_guard lock(mutex_);
  reading_ = reading;
}

bool LogWriter::withdraw(std::uint64_t ticket) {
  const std::lock_guard lock(mutex_);
  return std::erase_if(entries_, [&](const Entry& entry) { return entry.ticket == ticket; }) != 0;
}

bool LogWriter::flush(Steady::duration patience) {
  std::unique_lock lock(mutex_);
  return changed_.wait_for(lock, patience, [this] { return entries_.empty() && !isSending_; });
}

Steady::duration LogWriter::stuckFor() const {
  const std::lock_guard lock(mutex_);
  return failingSince_ ? Steady::now() - *failingSince_ : Steady::duration();
}

void LogWriter::work(const std::stop_token& stop) {
  constexpr std::size_t fullBatch = std::size_t{4} << 20;
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return !entries_.empty(); }) && !stop.stop_requested()) {
    isSending_ = true;
    std::string batch;
    while (!entries_.empty() && batch.size() < fullBatch) {
      Entry entry = std::move(entries_.front());
      entries_.pop_front();
      lock.unlock();
      entry.time = wallClock();
      appendTo(batch, entry);
      lock.lock();
    }
    const Reading reading = reading_;
    lock.unlock();
    append(batch, reading, stop);
    lock.lock();
    isSending_ = false;
    changed_.notify_all();
  }
}

void LogWriter::append(std::string_view batch, Reading reading, const std::stop_token& stop) {
  while (!batch.empty() && !stop.stop_requested()) {
    const std::string_view part = batch.substr(0, jetStream_.largestMessage() - Frame::longestHead);
    batch.remove_prefix(part.size());
    const std::string frame = encode(Frame{session_, ++frames_, batch.empty(), reading, part});
    for (bool isTaken = false; !isTaken;) {
      const Steady::time_point start = Steady::now();
      try {
        jetStream_.append(frame);
        isTaken = true;
      } catch (const JetStreamError& error) {
        log_.repeatedWarning("appending to the cluster's log", error.what());
      }
      {
        const std::lock_guard lock(mutex_);
        failingSince_ = isTaken ? std::nullopt : std::optional(failingSince_.value_or(start));
      }
      if (!isTaken && !pause(stop, retryPause)) return;
    }
  }
}

}  // namespace weir::server::cluster
