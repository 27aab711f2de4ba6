#include "server/connectors/courier.hpp"

#include <fmt/core.h>

#include "grammar/input_error.hpp"
#include "server/http/text.hpp"
#include "server/http/url.hpp"

namespace weir::server {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t mostBytesAtOnce = std::size_t{1} << 20;

/// How often it looks for a query that does not exist, and tries to save a bookmark that could not be saved.
constexpr auto lookInterval = 200ms;
constexpr auto longestIdle = 5s;

/// A full disk must not hold up the reports that are already on it.
bool trySaving(Connector& connector, const Bookmark& bookmark) {
  try {
    connector.save(bookmark);
    return true;
  } catch (const StorageError&) {
    return false;
  } catch (const Unavailable&) {
    return false;
  }
}

}  // namespace

std::vector<Header> Parcel::labels(const std::string& query) const {
  return {{"Weir-Query", percentEncode(query)},
          {"Weir-Query-Number", std::to_string(queryNumber)},
          {"Weir-Sequence", std::to_string(sequence)}};
}

void Courier::deliver(Connector& connector, Outlet& outlet, Bell& bell) {
  while (true) {
    if (connector.stopToken().stop_requested()) throw Stopping();
    if (!isSaved_) isSaved_ = trySaving(connector, connector.bookmark());
    if (std::string hindrance = follow(connector); !hindrance.empty()) {
      connector.setState(ConnectorState::Waiting, std::move(hindrance));
      outlet.idle(lookInterval);
      continue;
    }
    const std::uint64_t after = connector.bookmark().after;
    const ReportLog::Slice slice = query_.log->read(after, {outlet.capacity(), mostBytesAtOnce});
    if (!slice.entries.empty() || after < slice.extent.dropped) {
      send(connector, outlet, slice);
    } else if (slice.ending) {
      finishedNumber_ = query_.number;
      whyFinished_ = slice.ending->reason;
      release();
    } else {
      connector.setState(ConnectorState::Running);
      query_.log->whenPast(after, this, [ring = bell.ringer()](bool) { ring(); });
      outlet.idle(isSaved_ ? longestIdle : lookInterval);
    }
  }
}

std::string Courier::follow(Connector& connector) {
  if (query_.log) return {};
  const std::string& name = connector.definition().query;
  auto query = connector.services().logs.findQuery(name);
  if (!query) return "there is no query " + quote(name);
  if (query->number == finishedNumber_) return whyFinished_;
  try {
    format_ = connector.definition().formatFor(*query->log->head());
  } catch (const InputError& error) {
    return error.what();
  }
  query_ = *std::move(query);
  ++query_.log->subscribers;
  if (Bookmark bookmark = connector.bookmark(); bookmark.series != std::to_string(query_.number)) {
    bookmark.series = std::to_string(query_.number);
    bookmark.after = 0;
    connector.adopt(bookmark);
  }
  return {};
}

void Courier::release() {
  if (!query_.log) return;
  query_.log->forget(this);
  --query_.log->subscribers;
  query_ = {};
}

/// Each stands alone, so in CSV and TSV each has the header line.
Parcel Courier::parcelOf(const ReportLog::Entry& entry) const {
  Parcel parcel{query_.number, entry.sequence, format_};
  writePreamble(parcel.text, *query_.log->head(), format_);
  parcel.text += *query_.log->sharedText(entry, format_);
  return parcel;
}

void Courier::send(Connector& connector, Outlet& outlet, const ReportLog::Slice& slice) {
  Bookmark bookmark = connector.bookmark();
  const std::uint64_t before = bookmark.after;
  if (const std::uint64_t dropped = slice.extent.dropped; before < dropped) {
    connector.noteError(
        fmt::format("reports {} to {} were not delivered, and are no longer retained; see the settings "
                    "retained-reports and retained-reports-size",
                    before + 1, dropped));
    connector.count([&](Activity& activity) { activity.missed += dropped - before; });
    bookmark.after = dropped;
  }
  std::exception_ptr failure;
  try {
    std::vector<Parcel> parcels;
    parcels.reserve(slice.entries.size());
    for (const auto& entry : slice.entries) parcels.push_back(parcelOf(*entry));
    outlet.send(parcels, [&](const Parcel& parcel, const std::string& refusal) {
      if (!refusal.empty()) connector.noteError(fmt::format("report {} is left out: {}", parcel.sequence, refusal));
      connector.count([&](Activity& activity) { ++(refusal.empty() ? activity.delivered : activity.missed); });
      connector.setState(ConnectorState::Running);
      connector.noteProgress();
      bookmark.after = parcel.sequence;
    });
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  if (bookmark.after != before) isSaved_ = trySaving(connector, bookmark);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace weir::server
