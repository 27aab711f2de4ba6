#pragma once

// The entries of a cluster's log. Any change to them needs a new format of the cluster.

#include <variant>

#include "engine/replica/replica.hpp"
#include "server/storage/input.hpp"

namespace weir::server::cluster {

/// One stay of a node in the cluster, from its Join to its Leave. It is random, and never 0.
enum class Session : std::uint64_t {};

Session newSession();
std::string format(Session session);

/// Counts the entries that have been applied, and so is the same on all nodes.
using Turn = std::uint64_t;

struct Join {
  std::string name;
};

/// Nothing that the session sends counts after this.
struct Leave {
  Session session{};
};

struct Feed {
  Rules rules;
  std::shared_ptr<const Input> input;
};

struct Tick {
  std::vector<RetentionMark> marks;
};

/// When it comes back, its sender has all that came before.
struct Sync {
  bool wantsOutput = false;  ///< Every node is to send a full Output.
  std::string question;
};

struct Answer {
  Turn sync = 0;
  std::string bytes;
};

struct Output {
  Turn through = 0;  ///< What its sender had applied.
  bool isFull = false;
  std::vector<Work> works;
  std::vector<Answer> answers;
};

/// Holds back inputs and ticks, so that the queries can come to rest.
struct Hold {};

/// Holds back everything, while the holder makes a change on its own engine.
struct Floor {
  Rules rules;
};

/// Ends a Hold or Floor, with the change's effects if there are any.
struct Release {
  std::string recording;
  std::vector<Registry::Change> registry;
};

struct Entry {
  /// The order of the kinds is part of the format.
  using Content = std::variant<Join, Leave, Feed, Tick, Sync, Output, Hold, Floor, Release>;

  Session sender{};
  std::uint64_t ticket = 0;  ///< By which the sender knows it again.
  Instant time;              ///< By the sender's clock.
  Content content;

  template <class Kind>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Kind>(content);
  }
};

/// Adds it to a batch. The sender is not part of it.
void appendTo(std::string& batch, const Entry& entry);

/// `ownInput` gives the input of a Feed that is still at hand, by its ticket, or null. Throws DamagedError.
using OwnInput = std::function<std::shared_ptr<const Input>(std::uint64_t ticket)>;
std::vector<Entry> readBatch(std::string_view batch, Session sender, const OwnInput& ownInput);

}  // namespace weir::server::cluster
