// The decoders of saved state. The first byte picks one.

#include <array>

#include "engine/saved/layouts.hpp"
#include "engine/saved/runs.hpp"
#include "server/routes/idempotency.hpp"
#include "tests/fuzz/target.hpp"

namespace weir::fuzz {
namespace {

using namespace saved;

/// A value has several encodings, so it is the second that must be stable.
template <typename Recode>
void checkStable(std::string_view bytes, Recode recode) {
  const std::string once = recode(bytes);
  require(unlessRefused<DamagedError>([&] { return recode(once); }) == once, "a record reads back");
}

template <typename Record>
void record(std::string_view input) {
  checkStable(input, [](std::string_view bytes) { return encode(decode<Record>(bytes)); });
}

void elements(std::string_view input) {
  checkStable(input,
              [](std::string_view bytes) { return encodeElements(decodeElements(std::string(bytes)).elements); });
}

void message(std::string_view input) {
  checkStable(input, [](std::string_view bytes) { return encodeMessage(*decodeMessage(std::string(bytes))); });
}

void reports(std::string_view input) {
  checkStable(input, [](std::string_view bytes) {
    const std::vector<Report> decoded = decodeReports(bytes, std::make_shared<const ReportHead>());
    std::vector<const Report*> addresses;
    addresses.reserve(decoded.size());
    for (const Report& report : decoded) addresses.push_back(&report);
    return encodeReports(addresses);
  });
}

/// Applies a series of records, each after its length.
void storeChanges(std::string_view input) {
  Dictionary dictionary;
  Store store;
  for (ByteReader in(input); !in.atEnd();) applyStoreChange(in.raw(in.number()), store, dictionary);
  Store copy;
  for (const std::string& change : encodeStore(store)) {
    applyStoreChange(change, copy, dictionary);
  }
  require(copy.quads().size() == store.quads().size() && copy.namedGraphs() == store.namedGraphs(),
          "static data reads back");
}

void receipt(std::string_view input) {
  class OneRecord final : public RecordSource {
  public:
    explicit OneRecord(std::string_view bytes) : bytes_(bytes) {}
    void read(Shelf /*shelf*/, std::uint64_t /*from*/, const Visitor& visit) override { visit(1, std::string(bytes_)); }

  private:
    std::string_view bytes_;
  } records(input);
  server::IdempotencyKeys keys(1, true);
  keys.restore(records);
  ByteReader in(input);
  std::string stream;
  std::string key;
  in(stream, key);
  require(keys.recall(stream, key).has_value(), "a receipt is found under its key");
}

constexpr auto decoders = std::to_array<void (*)(std::string_view)>(
    {elements, reports, storeChanges, record<EngineRecord>, record<StreamRecord>, record<QueryRecord>,
     record<QueryStateRecord>, record<Carry>, record<DrawBook::Entry>, receipt, record<ProgramRecord>, message});

}  // namespace
}  // namespace weir::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir::fuzz;
  if (size == 0) return 0;
  const auto decoder = decoders.at(static_cast<std::uint8_t>(*data - 'a') % decoders.size());
  unlessRefused<weir::DamagedError>([&] { return decoder(textOf(data + 1, size - 1)), true; });
  return 0;
}
