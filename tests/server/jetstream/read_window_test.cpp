#include "server/jetstream/read_window.hpp"

#include "tests/support/catch.hpp"

using weir::server::nats::ReadWindow;
using Questions = std::vector<ReadWindow::Question>;

namespace {

constexpr ReadWindow::Time start{std::chrono::hours(1)};
constexpr ReadWindow::Time later = start + ReadWindow::pollInterval;
constexpr std::size_t width = 3;

ReadWindow waitingAtTheEnd() {
  ReadWindow window;
  window.take(1, start);
  window.questions(width, start);
  window.missed(1);
  return window;
}

}  // namespace

TEST_CASE("a reader that is behind asks ahead, and wants pushes only at the end") {
  ReadWindow window;
  CHECK_FALSE(window.take(1, start));
  CHECK(window.questions(width, start) == Questions{{1}});
  window.fetched(1, "a");
  CHECK(window.take(1, start) == "a");
  CHECK(window.questions(width, start) == Questions{{2}, {3}, {4}});
  CHECK(window.questions(width, start).empty());
  CHECK_FALSE(window.wantsPushes());
  window.missed(4);
  CHECK(window.wantsPushes());
}

TEST_CASE("at the end, a reader asks only after a silence or for a gap") {
  ReadWindow window = waitingAtTheEnd();
  window.pushed(1, "a");
  CHECK(window.take(1, start) == "a");
  CHECK(window.questions(width, start).empty());
  CHECK(window.questions(width, later) == Questions{{2}});
  window.missed(2);
  window.pushed(4, "d");
  CHECK(window.questions(width, later) == Questions{{2}, {3}});
}

TEST_CASE("the leader is asked for what a replica lacks, but not over and over") {
  ReadWindow window = waitingAtTheEnd();
  window.exists(1);
  CHECK(window.questions(width, later) == Questions{{1}});
  window.missed(1);
  CHECK(window.questions(width, later) == Questions{{1, true}});
  CHECK(window.questions(width, later).empty());
}

TEST_CASE("a full window turns pushes off") {
  ReadWindow window = waitingAtTheEnd();
  const std::string half(ReadWindow::mostHeldBytes / 2, 'x');
  window.pushed(1, half);
  CHECK(window.wantsPushes());
  window.pushed(2, half);
  CHECK_FALSE(window.wantsPushes());
  CHECK(window.take(1, start).has_value());
  CHECK_FALSE(window.take(2, start).has_value());
  CHECK(window.questions(width, start).front() == ReadWindow::Question{2});
}
