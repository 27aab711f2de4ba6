// A registered query's answers as records, so that a restart needs no other server.

#include "engine/remote/remote_data.hpp"
#include "engine/saved/bytes.hpp"

namespace weir {
namespace {

constexpr std::size_t quadWidth = 4;

/// Any change here needs a new format version and a migration.
std::string encode(const RemoteRequest& request, const RemoteAnswer& answer) {
  saved::ByteWriter out;
  out(request.url, request.pattern, request.base, request.variables);
  out(answer.fault, answer.error, answer.rows ? std::optional(answer.rows->size()) : std::nullopt);
  for (std::size_t row = 0; answer.rows && row < answer.rows->size(); ++row) {
    out(answer.rows->width());  // So that even a row of no columns takes a byte.
    for (std::size_t column = 0; column < answer.rows->width(); ++column) {
      const std::string_view key = answer.rows->at(row, column).key();
      out(key.size());
      out.raw(key);
    }
  }
  return out.take();
}

std::shared_ptr<const TermTable> decodeRows(saved::ByteReader& in, std::size_t count, std::size_t width) {
  auto rows = std::make_shared<TermTable>(width);
  while (rows->size() < count) {
    saved::requireIntact(in.number() == width, "a fetched row has the wrong width");
    for (std::size_t column = 0; column < width; ++column) rows->add(TermView(in.raw(in.number())));
    rows->endRow();
  }
  return rows;
}

}  // namespace

void RemoteData::takeEdits(Edits& edits, Shelf shelf) {
  for (const std::uint64_t record : std::exchange(erasedRecords_, {})) edits.erase(shelf, record);
  for (auto& [request, item] : items_) {
    if (!item.answer || std::exchange(item.isSaved, true)) continue;
    if (item.record == 0) item.record = ++lastRecord_;
    edits.putLater(shelf, item.record, [asked = request, answer = *item.answer] { return encode(asked, answer); });
  }
}

// The answers count as expired, so they are renewed as soon as the server runs.
void RemoteData::restore(RecordSource& records, Shelf shelf) {
  records.read(shelf, 0, [&](std::uint64_t number, const std::string& bytes) {
    saved::ByteReader in(bytes);
    RemoteRequest request;
    RemoteAnswer answer;
    std::optional<std::size_t> count;
    in(request.url, request.pattern, request.base, request.variables, answer.fault, answer.error, count);
    if (count) answer.rows = decodeRows(in, *count, request.isDocument() ? quadWidth : request.variables.size());
    saved::requireIntact(in.atEnd(), "a record is too long");
    items_[request] = {.answer = std::move(answer), .isNeeded = true, .isSaved = true, .record = number};
    lastRecord_ = number;
    return true;
  });
}

}  // namespace weir
