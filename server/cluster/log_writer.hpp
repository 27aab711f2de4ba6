#pragma once

#include <deque>
#include <thread>

#include "server/cluster/frames.hpp"
#include "server/cluster/pause.hpp"
#include "server/jetstream/jetstream.hpp"

namespace weir::server::cluster {

/// Appends one session's entries to the log, in order, on a thread of its own. Those that gather while it waits for
/// JetStream go together. It never gives up, so the log alone says what has become of an entry. Any thread may call it.
class LogWriter {
public:
  LogWriter(JetStream& jetStream, Session session, Log& log);

  void send(std::uint64_t ticket, Entry::Content content);

  /// The next frames tell of it.
  void note(Reading reading);

  /// Returns whether the entry was still here, and so will never be sent.
  bool withdraw(std::uint64_t ticket);

  /// Returns whether all has been appended in that time.
  bool flush(Steady::duration patience);

  /// For how long JetStream has not taken the frame in hand.
  [[nodiscard]] Steady::duration stuckFor() const;

private:
  void work(const std::stop_token& stop);
  void append(std::string_view batch, Reading reading, const std::stop_token& stop);

  JetStream& jetStream_;
  const Session session_;
  Log& log_;
  std::uint64_t frames_ = 0;
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Entry> entries_;
  Reading reading_;
  bool isSending_ = false;
  std::optional<Steady::time_point> failingSince_;
  std::jthread thread_;
};

}  // namespace weir::server::cluster
