#include "engine/store/quad_table.hpp"

#include <map>
#include <random>
#include <set>

#include "engine/term/dictionary.hpp"
#include "tests/support/catch.hpp"

namespace weir {
namespace {

using Ids = std::array<std::uint64_t, 4>;

Ids idsOf(const Quad& quad, QuadParts parts = 0b1111) {
  Ids ids{};
  for (Column part = 0; part < quad.size(); ++part) ids[part] = parts[part] ? quad[part].id() : 0;
  return ids;
}

}  // namespace

TEST_CASE("a quad table finds by any parts what a plain set holds, as it grows and shrinks") {
  std::mt19937 random(GENERATE(1U, 2U, 3U));
  Dictionary dictionary;
  const auto term = [&] { return dictionary.intern(iriKey(std::to_string(random() % 4))); };
  QuadTable table;
  std::map<Ids, Quad> plain;
  for (unsigned step = 0; step < 3000; ++step) {
    const Quad quad{term(), term(), term(), random() % 2 == 0 ? Term() : term()};
    const bool grows = step / 500 % 2 == 0;
    if ((random() % 8 != 0) == grows) {
      REQUIRE(table.insert(quad) == plain.emplace(idsOf(quad), quad).second);
    } else {
      REQUIRE(table.erase(quad) == (plain.erase(idsOf(quad)) == 1));
    }
    REQUIRE(table.size() == plain.size());
    REQUIRE(table.slotCount() <= 2 * table.size() + 1);

    const QuadParts parts(random() % 16);
    std::multiset<Ids> found;
    table.forEachWhile(parts, quad, [&](const Quad& each) {
      found.insert(idsOf(each));
      return true;
    });
    std::multiset<Ids> expected;
    for (const auto& [ids, each] : plain) {
      if (idsOf(each, parts) == idsOf(quad, parts)) expected.insert(ids);
    }
    REQUIRE(found == expected);
  }
}

}  // namespace weir
