#include "server/storage/registry.hpp"

#include <utility>

#include "engine/saved/bytes.hpp"

namespace weir {
namespace {

constexpr Shelf shelf{RecordKind::Registry};

struct RegistryRecord {
  std::string section;
  std::string name;
  std::string text;
};

}  // namespace

template <>
struct saved::Layout<RegistryRecord> {
  static void of(auto& io, auto& it) { io(it.section, it.name, it.text); }
};

namespace server {

Registry::Text Registry::find(const std::string& section, const std::string& name) const {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.empty() ? entries_.end() : entries_.find({section, name});
  return found == entries_.end() ? nullptr : found->second.text;
}

std::map<std::string, Registry::Text> Registry::all(const std::string& section) const {
  const std::lock_guard lock(mutex_);
  std::map<std::string, Text> texts;
  for (auto at = entries_.lower_bound({section, {}}); at != entries_.end() && at->first.first == section; ++at) {
    texts.emplace(at->first.second, at->second.text);
  }
  return texts;
}

void Registry::put(const std::string& section, const std::string& name, std::string text) {
  if (recording_) recording_->push_back({section, name, text});
  Text shared = std::make_shared<const std::string>(std::move(text));
  const std::lock_guard lock(mutex_);
  auto& [key, entry] = *entries_.try_emplace({section, name}).first;
  if (entry.number == 0) entry.number = ++lastNumber_;
  entry.text = std::move(shared);
  if (isSaved_) changed_.try_emplace(entry.number, key);
}

bool Registry::erase(const std::string& section, const std::string& name) {
  const std::lock_guard lock(mutex_);
  const auto erased = entries_.extract({section, name});
  if (erased && isSaved_) changed_.try_emplace(erased.mapped().number, erased.key());
  if (erased && recording_) recording_->push_back({section, name, std::nullopt});
  return !erased.empty();
}

void Registry::update(const Update& update) {
  const Text old = find(update.section, update.name);
  if (update.oldStart.empty() || (old && old->starts_with(update.oldStart)))
    put(update.section, update.name, update.text);
}

std::vector<Registry::Change> Registry::takeRecording() {
  return std::exchange(recording_, std::nullopt).value_or(std::vector<Change>());
}

void Registry::apply(const std::vector<Change>& changes) {
  for (const auto& [section, name, text] : changes) {
    if (text) {
      put(section, name, *text);
    } else {
      erase(section, name);
    }
  }
}

void Registry::takeEdits(Edits& edits) {
  for (const auto& [number, key] : std::exchange(changed_, {})) {
    const auto found = entries_.find(key);
    if (found == entries_.end() || found->second.number != number) {
      edits.erase(shelf, number);
    } else {
      edits.put(shelf, number, saved::encode(RegistryRecord{key.first, key.second, *found->second.text}));
    }
  }
}

void Registry::restore(RecordSource& records) {
  std::map<Key, Entry> entries;
  records.read(shelf, 0, [&](std::uint64_t number, const std::string& bytes) {
    auto record = saved::decode<RegistryRecord>(bytes);
    entries[{record.section, record.name}] = {number, std::make_shared<const std::string>(std::move(record.text))};
    lastNumber_ = number;
    return true;
  });
  changed_.clear();
  const std::lock_guard lock(mutex_);
  entries_ = std::move(entries);
}

void Registry::noteRolledBack() const {
  for (const auto& listener : listeners_) listener();
}

}  // namespace server
}  // namespace weir
