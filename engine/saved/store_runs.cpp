#include "engine/saved/runs.hpp"
#include "engine/saved/terms.hpp"

namespace weir::saved {
namespace {

constexpr std::size_t rowsPerRecord = 16384;

enum class Step : std::uint8_t { CreateGraph = 0, InsertQuad = 1, EraseQuad = 2, DropGraph = 3 };

/// A record is one step, and the rows that take it.
template <class Table>
void encodeRows(std::vector<std::string>& records, Step step, const Table& table, Weight weight) {
  for (Slot slot = 0; slot < table.slotCount();) {
    ByteWriter out;
    TermWriter terms(out);
    out(step);
    std::size_t rows = 0;
    for (; slot < table.slotCount() && rows < rowsPerRecord; ++slot) {
      if (table.weight(slot) != weight) continue;
      for (const Term term : table.row(slot)) terms.write(term.view());
      ++rows;
    }
    if (rows != 0) records.push_back(out.take());
  }
}

template <class Quads>
std::vector<std::string> encodeSteps(const Quads& quads, const RowTable& graphs) {
  std::vector<std::string> records;
  encodeRows(records, Step::CreateGraph, graphs, 1);
  encodeRows(records, Step::InsertQuad, quads, 1);
  encodeRows(records, Step::EraseQuad, quads, -1);
  encodeRows(records, Step::DropGraph, graphs, -1);
  return records;
}

}  // namespace

std::vector<std::string> encodeStoreChange(const StoreChange& change) {
  return encodeSteps(change.quads, change.graphs);
}

std::vector<std::string> encodeStore(const Store& store) {
  return encodeSteps(store.quads(), store.graphs());
}

std::size_t applyStoreChange(std::string_view bytes, Store& store, Dictionary& dictionary) {
  ByteReader in(bytes);
  TermReader terms(in);
  const auto bound = [&] { return dictionary.intern(terms.readBound()); };
  const auto quad = [&] { return Quad{bound(), bound(), bound(), dictionary.intern(terms.read())}; };
  Step step{};
  in(step);
  std::size_t rows = 0;
  for (; !in.atEnd(); ++rows) {
    switch (step) {
      case Step::CreateGraph: store.createGraph(bound()); break;
      case Step::InsertQuad: store.insert(quad()); break;
      case Step::EraseQuad: store.erase(quad()); break;
      case Step::DropGraph: store.dropGraph(bound()); break;
      default: throw DamagedError("a record of static data has an unknown step");
    }
  }
  return rows;
}

void addStoreChange(std::string_view bytes, StoreChange& change, Dictionary& dictionary) {
  ByteReader in(bytes);
  TermReader terms(in);
  Step step{};
  in(step);
  RowTable& table = step == Step::InsertQuad || step == Step::EraseQuad ? change.quads : change.graphs;
  std::vector<Term> row(&table == &change.quads ? Quad().size() : 1);
  while (!in.atEnd()) {
    for (Term& term : row) term = dictionary.intern(terms.read());
    table.add(row, step == Step::InsertQuad || step == Step::CreateGraph ? 1 : -1);
  }
}

}  // namespace weir::saved
