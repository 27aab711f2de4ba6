#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>

namespace weir {

/// The random strings of a query's solutions. With a record of them, solutions keep theirs across a restart.
class DrawBook {
public:
  struct Entry {
    std::string solution;  ///< A digest.
    std::string draw;
  };

  /// By number, a draw that was made, or none for one that has ended.
  using Changes = std::map<std::uint64_t, std::optional<Entry>>;

  explicit DrawBook(bool keepsRecord) : keepsRecord_(keepsRecord) {}

  /// If not, solutions need no digest.
  [[nodiscard]] bool keepsRecord() const { return keepsRecord_; }

  /// A string that was set aside for the solution, or else a new one.
  std::string draw(const std::string& solution);

  /// The solution is gone. It gets its string back if it returns before `endEvaluation`.
  void setAside(Entry entry);
  void endEvaluation();

  Changes takeChanges() { return std::exchange(changes_, {}); }

private:
  bool keepsRecord_;
  std::string prefix_;
  std::uint64_t lastNumber_ = 0;
  std::multimap<std::string, std::string> aside_;
  Changes changes_;
};

}  // namespace weir
