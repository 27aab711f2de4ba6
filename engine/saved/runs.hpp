#pragma once

// Records that hold a run of elements, reports or changes to static data. The decoders throw DamagedError.

#include <span>

#include "engine/saved/records.hpp"
#include "engine/store/store.hpp"
#include "engine/stream/stream_types.hpp"
#include "engine/term/dictionary.hpp"

namespace weir::saved {

/// About how much memory the items of one record take.
inline constexpr std::size_t runBytes = std::size_t{1} << 20;

struct ElementRun {
  std::vector<StampedElement> elements;
  std::size_t bytesEach = 0;  ///< An element's share of the memory that they hold together.
};

std::string encodeElements(std::span<const StampedElement> elements);
ElementRun decodeElements(std::string bytes);

std::string encodeMessage(const Message& message);
std::shared_ptr<const Message> decodeMessage(std::string bytes);

std::string encodeReports(std::span<const Report* const> reports);
std::vector<Report> decodeReports(std::string_view bytes, const std::shared_ptr<const ReportHead>& head);

/// Records that, applied in order, make the change.
std::vector<std::string> encodeStoreChange(const StoreChange& change);

/// The change from an empty store to this one.
std::vector<std::string> encodeStore(const Store& store);

/// Returns how many quads and graphs the record lists.
std::size_t applyStoreChange(std::string_view bytes, Store& store, Dictionary& dictionary);

/// Adds what the record lists to `change`, and leaves the store alone.
void addStoreChange(std::string_view bytes, StoreChange& change, Dictionary& dictionary);

}  // namespace weir::saved
