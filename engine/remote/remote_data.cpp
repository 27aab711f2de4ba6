#include "engine/remote/remote_data.hpp"

#include <algorithm>

namespace weir {
namespace {

/// For each query by itself, so that slow endpoints of one hold up no other.
constexpr std::ptrdiff_t mostAskedAtOnce = 8;

bool areEqual(const TermTable& a, const TermTable& b) {
  if (a.size() != b.size() || a.memoryBytes() != b.memoryBytes()) return false;
  for (std::size_t row = 0; row < a.size(); ++row) {
    for (std::size_t column = 0; column < a.width(); ++column) {
      if (a.at(row, column) != b.at(row, column)) return false;
    }
  }
  return true;
}

bool isMissing(const RemoteData::Item& item) {
  return item.users != 0 && !item.answer;
}

std::string describeFault(const RemoteRequest& request, const RemoteAnswer& answer) {
  if (answer.rows) {
    return (request.isDocument() ? "the graph <" + request.url + ">" : "SERVICE") +
           " keeps what was last fetched: " + answer.error;
  }
  return request.isDocument() ? describeUnfetchedGraph(request.url, answer) : "SERVICE has no answer: " + answer.error;
}

}  // namespace

std::string describeUnfetchedGraph(const std::string& iri, const RemoteAnswer& answer) {
  const std::string missing = "the graph <" + iri + "> does not exist yet";
  if (answer.fault != RemoteFault::Failed) return missing + ", and was not fetched: " + answer.error;
  return missing + ", and fetching it under the setting allowed-urls failed: " + answer.error;
}

RemoteData::Item& RemoteData::use(const RemoteRequest& request, Position position) {
  Item& item = items_[request];
  if (!item.answer && given_.find(request)) item.answer = std::move(given_.known.extract(request).mapped());
  item.position = position;
  item.isNeeded = true;
  ++item.users;
  return item;
}

RemoteData::Items::iterator RemoteData::erase(Items::iterator item) {
  if (item->second.record != 0) erasedRecords_.push_back(item->second.record);
  return items_.erase(item);
}

void RemoteData::forget(const RemoteRequest& request) {
  erase(items_.find(request));
  hasChanged_ = true;
}

RemoteRequest RemoteData::settled(RemoteRequest narrowed) const {
  if (items_.contains(narrowed) || given_.known.contains(narrowed)) return narrowed;
  const bool wasAsked = std::ranges::any_of(given_.known, [&](const auto& each) {
    return each.first.url == narrowed.url && each.first.pattern == narrowed.pattern;
  });
  if (wasAsked) narrowed.values.clear();
  return narrowed;
}

std::vector<std::string> RemoteData::graphs() const {
  std::vector<std::string> urls;
  for (const auto& [request, item] : items_) {
    if (request.isDocument()) urls.push_back(request.url);
  }
  return urls;
}

void RemoteData::endEvaluation() {
  for (auto& [request, item] : items_) item.isNeeded = item.users != 0;
}

std::vector<RemoteRequest> RemoteData::missing() const {
  std::vector<RemoteRequest> requests;
  for (const auto& [request, item] : items_) {
    if (isMissing(item)) requests.push_back(request);
  }
  return requests;
}

bool RemoteData::isMissingAnswers() const {
  return std::ranges::any_of(items_, isMissing, &Items::value_type::second);
}

void RemoteData::takeDue(Instant now, std::vector<RemoteRequest>& due) {
  const auto isDue = [now](const Item& item) { return !item.isAsked && (!item.answer || item.answer->expires <= now); };
  for (auto each = items_.begin(); each != items_.end();) {
    each = isDue(each->second) && !each->second.isNeeded ? erase(each) : std::next(each);
  }
  auto asked = std::ranges::count_if(items_, [](const auto& each) { return each.second.isAsked; });
  for (const bool isRenewal : {false, true}) {
    for (auto& [request, item] : items_) {
      if (asked == mostAskedAtOnce) return;
      if (!isDue(item) || item.answer.has_value() != isRenewal || item.users == 0 || !isFetchable(request.url))
        continue;
      item.isAsked = true;
      ++asked;
      due.push_back(request);
    }
  }
}

bool RemoteData::supply(const RemoteRequest& request, RemoteAnswer answer) {
  Item& item = items_.at(request);
  const std::shared_ptr<const TermTable> before = item.rows();
  if (!answer.rows || (before && areEqual(*before, *answer.rows))) answer.rows = before;
  const bool isNew = !item.answer || answer.rows != before;
  item.answer = std::move(answer);
  item.isAsked = false;
  if (!isNew) return false;
  item.isSaved = false;
  ++version_;
  hasChanged_ |= item.isNeeded;
  return item.isNeeded;
}

void RemoteData::addWarnings(std::vector<ast::Warning>& warnings) const {
  for (const auto& [request, item] : items_) {
    if (!item.answer) {
      if (item.users != 0) warnings.push_back({"SERVICE is waiting for an endpoint's first answer", item.position});
      continue;
    }
    if (item.answer->fault != RemoteFault::None)
      warnings.push_back({describeFault(request, *item.answer), item.position});
    for (const std::string& text : item.answer->warnings) warnings.push_back({text, item.position});
  }
}

std::size_t RemoteData::memoryBytes() const {
  std::size_t bytes = 0;
  for (const auto& [request, item] : items_) {
    bytes += sizeof(Items::value_type) + request.url.size() + request.pattern.size();
    if (item.rows()) bytes += item.rows()->memoryBytes();
  }
  return bytes;
}

}  // namespace weir
