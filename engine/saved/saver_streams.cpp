// The journal: each stream's elements in runs, numbered by the sequence number of their last.

#include "engine/saved/layouts.hpp"
#include "engine/saved/runs.hpp"
#include "engine/saved/saver.hpp"

namespace weir::saved {
namespace {

using Run = std::vector<StampedElement>;

/// Cuts `count` elements into runs. Encoding them is left to the thread that writes.
template <class KeptAt>
void putRuns(Edits& edits, Shelf shelf, std::size_t count, KeptAt keptAt,
             const std::function<std::uint64_t(const Run&)>& numberFor) {
  for (std::size_t n = 0; n < count;) {
    Run run;
    for (std::size_t bytes = 0; n < count && bytes < runBytes; ++n) {
      run.push_back(keptAt(n).stamped);
      bytes += keptAt(n).bytes;
    }
    const std::uint64_t number = numberFor(run);
    edits.putLater(shelf, number, [run = std::move(run)] { return encodeElements(run); });
  }
}

Instant latestOf(const Run& run) {
  return std::ranges::max_element(run, {}, &StampedElement::time)->time;
}

std::uint64_t firstNeeded(const StreamEntry& entry) {
  std::uint64_t needed = std::min(entry.stream.first(), entry.neededElsewhere);
  for (const QueryEntry* reader : entry.readers) {
    if (!reader->running) continue;
    for (const StreamMerge::Cursor& cursor : reader->running->cohort().merge().cursors()) {
      if (cursor.stream == &entry.stream) needed = std::min(needed, cursor.marks.oldest);
    }
  }
  return needed;
}

ElementRun runWith(RecordSource& records, std::uint64_t stream, std::uint64_t position) {
  ElementRun run;
  records.read({RecordKind::Elements, stream}, position + 1, [&](std::uint64_t, std::string bytes) {
    run = decodeElements(std::move(bytes));
    return false;
  });
  const Run& elements = run.elements;
  requireIntact(!elements.empty() && elements.front().sequence <= position + 1 &&
                    position + 1 - elements.front().sequence < elements.size(),
                "elements are missing from the journal");
  return run;
}

}  // namespace

Stream::Archive archiveOf(RecordSource& records, std::uint64_t stream) {
  return [&records, stream](std::uint64_t position) { return runWith(records, stream, position).elements; };
}

void Saver::saveElements(Edits& edits, const StreamEntry& entry, SavedStream& known) {
  const Shelf elements{RecordKind::Elements, entry.number};
  if (std::exchange(known.mayHaveStrays, false)) edits.eraseAfter(elements, known.last);
  putRuns(
      edits, elements, entry.stream.last() - known.last,
      [&](std::size_t n) -> const Stream::Kept& { return entry.stream.keptAt(known.last + n); },
      [](const Run& run) { return run.back().sequence; });
  known.last = entry.stream.last();
}

// The number of a stream that is not yet saved could go to another after a crash.
void Saver::saveElementsEarly(Edits& edits, const StreamEntry& entry) {
  if (const auto known = streams_.find(entry.number); known != streams_.end())
    saveElements(edits, entry, known->second);
}

void Saver::saveStream(Edits& edits, StreamEntry& entry) {
  Stream& stream = entry.stream;
  SavedStream& known = streams_[entry.number];
  known.round = round_;
  if (std::string record = encode(StreamRecord{stream.snapshot(), entry.exists, entry.wasFed});
      record != known.record) {
    known.record = record;
    edits.put({RecordKind::Stream}, entry.number, std::move(record));
  }

  if (const std::uint64_t needed = firstNeeded(entry); needed > known.erasedThrough) {
    edits.eraseThrough({RecordKind::Elements, entry.number}, known.erasedThrough = needed);
  }
  saveElements(edits, entry, known);

  const Shelf waiting{RecordKind::Waiting, entry.number};
  while (!known.waiting.empty() && !stream.holdsBack(known.waiting.begin()->first)) {
    edits.erase(waiting, known.waiting.extract(known.waiting.begin()).mapped());
  }
  const std::vector<Stream::Kept> newlyWaiting = stream.takeNewlyWaiting();
  putRuns(
      edits, waiting, newlyWaiting.size(), [&](std::size_t n) -> const Stream::Kept& { return newlyWaiting[n]; },
      [&](const Run& run) { return known.waiting.emplace(latestOf(run), run.front().order)->second; });
}

void Saver::noteSaved(const Catalog& catalog) const {
  for (const auto& [name, entry] : catalog.streams()) {
    if (const auto known = streams_.find(entry->number); known != streams_.end()) entry->saved = known->second.last;
  }
}

void Saver::restoreElements(RecordSource& records, StreamEntry& entry, const Stream::Snapshot& saved) {
  Stream& stream = entry.stream;
  while (stream.last() < saved.last) {
    const ElementRun run = runWith(records, entry.number, stream.last());
    for (const StampedElement& element : run.elements) {
      requireIntact(!stream.holdsBack(element.time), "an element of the journal is ahead of its stream");
      if (element.sequence > stream.last()) stream.restore(element, run.bytesEach);
    }
  }
  SavedStream& known = streams_[entry.number];
  records.read({RecordKind::Waiting, entry.number}, 0, [&](std::uint64_t number, std::string bytes) {
    const ElementRun run = decodeElements(std::move(bytes));
    known.waiting.emplace(latestOf(run.elements), number);
    for (const StampedElement& element : run.elements) {
      if (stream.holdsBack(element.time)) stream.restore(element, run.bytesEach);
    }
    return true;
  });
  requireIntact(stream.last() == saved.last && stream.status().buffered == saved.buffered,
                "a stream's elements do not add up");
  known.mayHaveStrays = true;
  known.last = entry.saved = entry.announced = saved.last;
}

}  // namespace weir::saved
