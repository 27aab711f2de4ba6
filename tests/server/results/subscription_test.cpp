#include "server/results/subscription.hpp"

#include <future>

#include "server/results/logs.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::server;

namespace {

struct AskQuery {
  AskQuery() { logs.onQueryStarted({.name = "q", .head = head}); }

  void report(std::uint64_t sequence) { logs.onReport({.head = head, .sequence = sequence}); }

  std::shared_ptr<Outflow> follow(std::uint64_t after, Format format = Format::Json) {
    return subscribe(logs.ofQuery("q"), after, format, writers);
  }

  std::shared_ptr<const ReportHead> head = std::make_shared<const ReportHead>(ReportHead{"q", ResultKind::Boolean});
  config::Settings settings{.memory = true, .retainedReports = 3, .retainedReportsSize = 1 << 20};
  Log log{"off"};
  ReportLogs logs{settings, log};
  ThreadPool writers{2};
};

Outflow::Batch nextOf(Outflow& outflow) {
  const auto promise = std::make_shared<std::promise<Outflow::Batch>>();
  outflow.next([promise](Outflow::Batch batch) { promise->set_value(std::move(batch)); });
  return promise->get_future().get();
}

}  // namespace

TEST_CASE_METHOD(AskQuery, "subscribers of one format share a report's text") {
  report(1);
  const auto first = nextOf(*follow(0)).items.at(0).text;
  CHECK(nextOf(*follow(0)).items.at(0).text == first);
  CHECK(*nextOf(*follow(0, Format::Csv)).items.at(0).text != *first);
  CHECK(logs.serialisationsOfQuery("q") == 2);
}

TEST_CASE_METHOD(AskQuery, "a failure ends old and new subscriptions, after the reports that were made") {
  const auto old = follow(0);
  report(1);
  logs.onQueryFailed("q", "out of memory");
  for (const auto& subscription : {old, follow(0)}) {
    const Outflow::Batch batch = nextOf(*subscription);
    CHECK(batch.items.size() == 1);
    REQUIRE(batch.ending);
    CHECK(batch.ending->cause == Ending::Cause::Failed);
    CHECK(batch.ending->reason == "the query failed: out of memory");
  }
}

TEST_CASE_METHOD(AskQuery, "a subscription ends as soon as one report that it needs is dropped") {
  const auto behind = follow(0);
  const auto justInTime = follow(1);
  for (std::uint64_t sequence = 1; sequence <= 4; ++sequence) report(sequence);
  CHECK(nextOf(*justInTime).items.size() == 3);
  const Outflow::Batch batch = nextOf(*behind);
  CHECK(batch.items.empty());
  REQUIRE(batch.ending);
  CHECK(batch.ending->resumeAfter == 1);
}

TEST_CASE_METHOD(AskQuery, "the newest report is kept although it is over the limit on bytes") {
  ReportLog tiny(head, {.bytes = 1});
  tiny.append(Report{.head = head, .sequence = 1});
  tiny.append(Report{.head = head, .sequence = 2});
  CHECK(tiny.extent().dropped == 1);
  CHECK(tiny.read(1, {}).entries.size() == 1);
}
