#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "engine/saved/records.hpp"

namespace weir::server {

/// The server's own state, as texts by section and name. A change is part of the engine's next commit, and is undone
/// with it. So a task makes one on the engine's thread, and then awaits `Journal::saved`.
class Registry {
public:
  using Text = std::shared_ptr<const std::string>;

  struct Change {
    std::string section;
    std::string name;
    std::optional<std::string> text;  ///< With none, the entry is erased.
  };

  /// A put that is made only if the entry starts with `oldStart`, unless that is empty.
  struct Update {
    std::string section;
    std::string name;
    std::string text;
    std::string oldStart;
  };

  explicit Registry(bool isSaved) : isSaved_(isSaved) {}

  // Any thread may read, once the engine has recovered. It sees changes that are not yet saved too.

  /// Null if there is none. The pointer stays the same until the text is put again or restored.
  [[nodiscard]] Text find(const std::string& section, const std::string& name) const;
  [[nodiscard]] std::map<std::string, Text> all(const std::string& section) const;

  /// `listener` is called on the engine's thread after a failed commit has been undone. Add it before that starts.
  void whenRolledBack(std::function<void()> listener) { listeners_.push_back(std::move(listener)); }

  // The rest is for the engine's thread.

  void put(const std::string& section, const std::string& name, std::string text);

  /// Returns whether it was there.
  bool erase(const std::string& section, const std::string& name);

  void update(const Update& update);

  /// What is changed between these two calls, another registry can be given.
  void startRecording() { recording_.emplace(); }
  std::vector<Change> takeRecording();
  void apply(const std::vector<Change>& changes);

  void takeEdits(Edits& edits);
  void restore(RecordSource& records);
  void noteRolledBack() const;

private:
  using Key = std::pair<std::string, std::string>;

  struct Entry {
    std::uint64_t number = 0;  ///< Of its record.
    Text text;
  };

  bool isSaved_;
  mutable std::mutex mutex_;
  std::map<Key, Entry> entries_;
  std::map<std::uint64_t, Key> changed_;
  std::optional<std::vector<Change>> recording_;
  std::uint64_t lastNumber_ = 0;
  std::vector<std::function<void()>> listeners_;
};

}  // namespace weir::server
