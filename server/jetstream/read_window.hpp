#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace weir::server::nats {

/// Holds the log's messages that have come before their turn, and decides which to ask for. It does no I/O.
class ReadWindow {
public:
  using Time = std::chrono::steady_clock::time_point;

  struct Question {
    std::uint64_t sequence = 0;
    bool forLeader = false;  ///< The message exists, but a replica has not given it.

    bool operator==(const Question&) const = default;
  };

  static constexpr std::chrono::milliseconds pollInterval{200};
  static constexpr std::size_t mostHeldBytes = std::size_t{64} << 20;

  /// Moves the window to that message, and gives it if it is here.
  std::optional<std::string> take(std::uint64_t sequence, Time now);

  /// What to ask for now, among the next `width` messages.
  std::vector<Question> questions(std::size_t width, Time now);
  [[nodiscard]] Time nextPoll() const { return nextPoll_; }

  void pushed(std::uint64_t sequence, std::string_view bytes);
  void fetched(std::uint64_t sequence, std::string_view bytes);
  void missed(std::uint64_t sequence);
  void exists(std::uint64_t sequence);

  /// Whether the reader is near enough to the log's end to use pushes.
  [[nodiscard]] bool wantsPushes() const { return wantsPushes_; }

  /// For when pushes may have been lost.
  void pollNow() { nextPoll_ = {}; }

  /// For when no answers will come.
  void forgetQuestions() {
    asked_.clear();
    pollNow();
  }

private:
  enum class Asked { Replica, InVain, Leader };

  void moveTo(std::uint64_t sequence);
  void hold(std::uint64_t sequence, std::string_view bytes);

  std::uint64_t wanted_ = 0;
  std::uint64_t lastKnown_ = 0;    ///< The log has reached this number.
  std::uint64_t lastArrived_ = 0;  ///< A message before this one that is not held is a gap.
  bool mayBeBehind_ = false;       ///< Whether it is worth asking beyond `lastArrived_`.
  bool wantsPushes_ = false;
  Time nextPoll_;
  std::map<std::uint64_t, std::string> held_;
  std::size_t heldBytes_ = 0;
  std::map<std::uint64_t, Asked> asked_;
};

}  // namespace weir::server::nats
