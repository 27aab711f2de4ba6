#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace weir::xml {

/// The entities that a document declares. Expat expands them; this is for the errors in which it names none.
class Entities {
public:
  void declareInternal(std::string_view name, std::string_view value);
  void declareExternal(std::string_view name, std::string_view address);

  /// How many entities are made of others, which bounds how deep they nest.
  [[nodiscard]] std::size_t compounds() const { return compounds_; }

  /// Why the tag or reference at the start of `text` cannot be expanded.
  [[nodiscard]] std::string describeMissing(std::string_view text) const;

  /// Why the external entity with this address is not read.
  [[nodiscard]] std::string describeExternal(std::string_view address) const;

private:
  using Table = std::map<std::string, std::string, std::less<>>;

  [[nodiscard]] std::string_view firstMissingIn(std::string_view text) const;

  Table values_{{"amp", ""}, {"lt", ""}, {"gt", ""}, {"quot", ""}, {"apos", ""}};
  Table addresses_;
  std::size_t compounds_ = 0;
};

}  // namespace weir::xml
