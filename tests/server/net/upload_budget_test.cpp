#include "server/net/upload_budget.hpp"

#include <deque>
#include <random>

#include "tests/support/catch.hpp"

using weir::server::UploadBudget;

namespace {

constexpr std::size_t unit = 2 * UploadBudget::freeBytes;

}  // namespace

TEST_CASE("one share at a time may overdraw, and the others follow in order") {
  UploadBudget budget(2 * unit);
  std::string woken;
  UploadBudget::Share a(budget, [] {});
  UploadBudget::Share b(budget, [] {});
  UploadBudget::Share c(budget, [&] { woken += 'c'; });
  UploadBudget::Share d(budget, [&] { woken += 'd'; });
  CHECK(a.resize(2 * unit));
  CHECK_FALSE(a.isOverdrawn());
  CHECK(b.resize(9 * unit));
  CHECK(c.resize(UploadBudget::freeBytes));
  CHECK_FALSE(c.resize(unit));
  CHECK_FALSE(d.resize(unit));
  b.resize(0);
  CHECK(woken == "c");
  CHECK(c.isOverdrawn());
  a.resize(0);
  CHECK(woken == "cd");
  CHECK(d.size() == unit);
}

TEST_CASE("bodies that grow in any order all finish, within the limit and one body") {
  constexpr std::size_t limit = 10 * unit;
  constexpr std::size_t body = 7 * unit;
  std::mt19937 random(GENERATE(range(0U, 20U)));
  UploadBudget budget(limit);
  std::deque<UploadBudget::Share> shares;
  std::vector<UploadBudget::Share*> unfinished;
  while (shares.size() < 12) unfinished.push_back(&shares.emplace_back(budget, [] {}));
  for (int step = 0; step < 5000 && !unfinished.empty(); ++step) {
    UploadBudget::Share* share = unfinished[random() % unfinished.size()];
    const bool done = share->size() == body;
    share->resize(done ? 0 : share->size() + unit);
    if (done) std::erase(unfinished, share);
    std::size_t total = 0;
    for (const auto& each : shares) total += each.size();
    REQUIRE(total <= limit + body);
  }
  CHECK(unfinished.empty());
}
