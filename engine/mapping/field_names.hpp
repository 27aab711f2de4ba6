#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace weir::mapping {

/// The fields that a mapping reads, by number, and which of them a column's or a key's name stands for. Case, spaces
/// and punctuation count only where they tell two fields apart.
class FieldNames {
public:
  struct Match {
    std::size_t field = 0;
    bool isExact = false;
  };

  /// The number of the field with just this name, which is added if it is new.
  std::size_t add(std::string_view name, bool isRequired);

  /// The same, but an earlier field that the name stands for will do.
  std::size_t addAlike(std::string_view name, bool isRequired);

  [[nodiscard]] std::size_t size() const { return fields_.size(); }
  [[nodiscard]] const std::string& name(std::size_t field) const { return fields_[field].name; }
  [[nodiscard]] bool isRequired(std::size_t field) const { return fields_[field].isRequired; }

  /// Remembers its answers, since the same names come in every record.
  std::optional<Match> match(std::string_view name);

private:
  struct Entry {
    std::string name;
    std::string folded;
    bool isRequired = false;
  };

  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  struct Known {
    std::optional<Match> match;
    std::string_view name;
    Known* next = nullptr;  ///< The name that came after this one last time, and so will likely do so again.
  };

  [[nodiscard]] std::optional<Match> search(std::string_view name) const;

  std::vector<Entry> fields_;
  std::unordered_map<std::string, Known, Hash, std::equal_to<>> known_;
  Known* last_ = nullptr;
};

}  // namespace weir::mapping
