#pragma once

// One query on the streams s and t, run both whole and in parts. Each has a dictionary and a store of its own, and
// all that passes between the parts and the Merger goes through its saved form.

#include "engine/split/merger.hpp"

namespace weir::test {

using Lines = std::vector<std::string>;

/// The prefixes are `:` for `urn:`, and `prov:`.
struct Compiled {
  explicit Compiled(const std::string& text);

  ast::Query query;
  algebra::Query algebra;
  std::shared_ptr<const ReportHead> head;
};

/// A query, or a part of one, as a node would run it.
struct Runner {
  Runner(const Compiled& compiled, const std::deque<Stream>& streams, const std::string& staticData,
         ContinuousQuery::Sink sink, Part part);

  void advance(Instant horizon = never);
  void replaceStaticData(const std::string& trig);
  void sweep();

  Dictionary dictionary;
  Store store;
  Watchdog watchdog{{}};
  EngineLimits limits;
  std::unique_ptr<ContinuousQuery> query;
  std::uint64_t rounds = 0;
};

class Rig {
public:
  Rig(const std::string& query, std::size_t parts, std::string staticData = {});

  // Only the whole query follows these at once.
  void feed(double seconds, const std::string& triples, const std::string& stream = "s");
  void complete(double seconds);

  // All parts catch up before these.
  void replaceStaticData(const std::string& trig);
  void setPaused(bool paused);

  void advance(std::size_t part, double seconds);

  /// Gives the Merger the part's reports and snapshot.
  void collect(std::size_t part);

  /// Goes back to where the part was last collected.
  void restart(std::size_t part);
  void restartMerger();
  void drain();

  /// Runs and collects all parts, and drains.
  void finish();

  [[nodiscard]] Runner& whole() const { return *whole_; }
  [[nodiscard]] Runner& part(std::size_t index) const { return *parts_[index].runner; }
  [[nodiscard]] Merger& merger() const { return *merger_; }
  [[nodiscard]] std::unique_ptr<Merger> newMerger() const;

  struct Sent {
    Report report;
    std::optional<std::uint64_t> order;
  };

  /// What the part has sent since it was last collected.
  [[nodiscard]] const std::vector<Sent>& unsent(std::size_t part) const { return parts_[part].outbox; }

  std::vector<Sent> expected;
  std::vector<Sent> merged;

private:
  struct Seat {
    std::unique_ptr<Runner> runner;
    std::vector<Sent> outbox;
    QuerySnapshot snapshot;
    std::optional<Carry> carry;
    std::map<std::uint64_t, DrawBook::Entry> draws;
  };

  void start(std::size_t part);
  void atOnePoint(const std::function<void(Runner&)>& action);

  Compiled compiled_;
  std::string staticData_;
  Counters counters_;
  std::deque<Stream> streams_;
  std::unique_ptr<Runner> whole_;
  std::vector<Seat> parts_;
  std::unique_ptr<Merger> merger_;
};

Instant at(double seconds);

/// Every field of each report.
Lines linesOf(const std::vector<Rig::Sent>& reports);

}  // namespace weir::test
