#include <random>
#include <utility>

#include "grammar/iri.hpp"
#include "grammar/suggest.hpp"
#include "tests/grammar/outline.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;
using namespace std::chrono_literals;
using std::chrono::nanoseconds;

namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

std::string durationError(const std::string& text) {
  try {
    return "no error: " + formatDuration(parseDuration(text));
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

TEST_CASE("durations are exact") {
  for (const auto& [text, length] : std::vector<std::pair<std::string, nanoseconds>>{
           {"10 MIN", 10min},
           {"500 MSEC", 500ms},
           {"2 sec", 2s},
           {"1 HOUR", 1h},
           {"2 days", 48h},
           {"1 week", 168h},
           {"3000ms", 3s},
           {"1h30m", 90min},
           {" 1 hour 5 Minutes ", 65min},
           {"5ns", 5ns},
           {"7µs", 7us},
           {"1d", 24h},
           {"1.5s", 1500ms},
           {".25h", 15min},
           {"0.000000001000000000000000s", 1ns},
           {"0.00000000005m", 3ns},
           {"PT0.5S", 500ms},
           {"P1DT2H", 26h},
           {"pt1m", 1min},
           {"P2W", 336h},
           {"PT1H1M1.000000001S", 3661s + 1ns},
           {"250", 250ms},
           {"0", 0s},
           {"0s", 0s},
           {"9223372036854775807ns", nanoseconds::max()},
       }) {
    CAPTURE(text);
    CHECK(parseDuration(text).count() == length.count());
  }
}

TEST_CASE("bad durations are refused") {
  for (const auto& [text, part] : Cases{
           {"", "expected a duration"},
           {"-1s", "expected a duration"},
           {"1h30", "expected a unit of time"},
           {"5 secnds", "did you mean SECONDS?"},
           {"1s later", "invalid duration '1s later'"},
           {"1y", "no fixed length"},
           {"P1M", "no fixed length"},
           {"0.5ns", "whole number of nanoseconds"},
           {"PT0.0000000000000000000001S", "whole number of nanoseconds"},
           {"9223372036854775808ns", "too long"},
           {"106752d", "too long"},
           {"106751d 24h", "too long"},
           {"PT", "ISO 8601"},
           {"P1DT", "ISO 8601"},
           {"P1H", "ISO 8601"},
           {"PT1S1M", "ISO 8601"},
           {"PT5", "ISO 8601"},
       }) {
    const std::string message = durationError(text);
    CAPTURE(text, message);
    CHECK(message.find(part) != std::string::npos);
  }
}

TEST_CASE("formatted durations read back") {
  CHECK(formatDuration(0s) == "0s");
  CHECK(formatDuration(90min) == "1h30m");
  CHECK(formatDuration(8 * 24h + 1ms + 2us) == "8d1ms2us");
  CHECK(formatDuration(-61s) == "-1m1s");
  std::mt19937_64 random(1);
  for (int round = 0; round < 500; ++round) {
    const auto count = static_cast<std::int64_t>(random() >> (1 + round % 63));
    CHECK(parseDuration(formatDuration(nanoseconds(count))).count() == count);
  }
}

TEST_CASE("excerpts") {
  CHECK(excerptAt("a\r\nbéc\rd", {2, 3}) == "béc\n  ^");
  CHECK(excerptAt("a\rb\n", {3, 1}) == "\n^");
  CHECK(excerptAt("ab", {1, 50}) == "ab\n  ^");
  CHECK(excerptAt("ab", {1, 0}) == "ab");
  CHECK(excerptAt("\t\x1B\xFFz", {1, 4}) == " \uFFFD\uFFFDz\n   ^");
  CHECK(excerptAt("ab", {}).empty());
  CHECK(excerptAt("ab", {2, 1}).empty());
  CHECK(excerptAt(repeated("é", 500) + '!' + repeated("x", 500), {1, 501}) ==
        "…" + repeated("é", 70) + '!' + repeated("x", 29) + "…\n" + repeated(" ", 71) + '^');
}

TEST_CASE("the closest match") {
  const std::vector<std::string> words{"x", "range", "ranges", "elements"};
  for (const auto& [word, meant] : Cases{{"RANGE", "range"},
                                         {"rnage", "range"},
                                         {"rangess", "ranges"},
                                         {"elemnt", "elements"},
                                         {"X", "x"},
                                         {"y", "none"},
                                         {"rings", "none"},
                                         {"", "none"}}) {
    CAPTURE(word);
    CHECK(closestMatch(word, words).value_or("none") == meant);
  }
}

TEST_CASE("references resolve as in RFC 3986, section 5.4") {
  for (const auto& [reference, resolved] : Cases{
           {"g:h", "g:h"},
           {"g", "http://a/b/c/g"},
           {"./g", "http://a/b/c/g"},
           {"g/", "http://a/b/c/g/"},
           {"/g", "http://a/g"},
           {"//g", "http://g"},
           {"?y", "http://a/b/c/d;p?y"},
           {"g?y", "http://a/b/c/g?y"},
           {"#s", "http://a/b/c/d;p?q#s"},
           {"g#s", "http://a/b/c/g#s"},
           {"g?y#s", "http://a/b/c/g?y#s"},
           {";x", "http://a/b/c/;x"},
           {"g;x", "http://a/b/c/g;x"},
           {"g;x?y#s", "http://a/b/c/g;x?y#s"},
           {"", "http://a/b/c/d;p?q"},
           {".", "http://a/b/c/"},
           {"./", "http://a/b/c/"},
           {"..", "http://a/b/"},
           {"../", "http://a/b/"},
           {"../g", "http://a/b/g"},
           {"../..", "http://a/"},
           {"../../", "http://a/"},
           {"../../g", "http://a/g"},
           {"../../../g", "http://a/g"},
           {"../../../../g", "http://a/g"},
           {"/./g", "http://a/g"},
           {"/../g", "http://a/g"},
           {"g.", "http://a/b/c/g."},
           {".g", "http://a/b/c/.g"},
           {"g..", "http://a/b/c/g.."},
           {"..g", "http://a/b/c/..g"},
           {"./../g", "http://a/b/g"},
           {"./g/.", "http://a/b/c/g/"},
           {"g/./h", "http://a/b/c/g/h"},
           {"g/../h", "http://a/b/c/h"},
           {"g;x=1/./y", "http://a/b/c/g;x=1/y"},
           {"g;x=1/../y", "http://a/b/c/y"},
           {"g?y/./x", "http://a/b/c/g?y/./x"},
           {"g?y/../x", "http://a/b/c/g?y/../x"},
           {"g#s/./x", "http://a/b/c/g#s/./x"},
           {"g#s/../x", "http://a/b/c/g#s/../x"},
           {"http:g", "http:g"},
       }) {
    CAPTURE(reference);
    CHECK(resolveIri("http://a/b/c/d;p?q", reference) == resolved);
  }
  CHECK(resolveIri("http://a", "g") == "http://a/g");
  CHECK(resolveIri("", "../g") == "../g");
}

TEST_CASE("IRIs are classified") {
  CHECK(isAbsoluteIri("a+b.c-1:"));
  for (const char* text : {"", "g", "1a:b", "a/b:c", ":a"}) CHECK(!isAbsoluteIri(text));
  CHECK(hasOnlyIriCharacters("http://é/%20?a=b#c"));
  for (const char c : std::string(" \n<>\"{}|^`\\")) CHECK(!hasOnlyIriCharacters(std::string("a") + c));
}
