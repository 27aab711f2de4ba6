#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace weir {

namespace jsonld {
class RemoteContext;
}

/// Local copies of remote JSON-LD contexts, by URL. Once it is filled, any number of threads may read with it.
class ContextMap {
public:
  /// Replaces what the URL had. The bytes are parsed when they are first used.
  void add(std::string_view url, std::string bytes);

  /// The same, but parses them now, and throws InputError unless they are a context document.
  void addChecked(std::string_view url, std::string bytes);

  /// Null if the URL is not mapped. A fragment makes no difference.
  [[nodiscard]] const jsonld::RemoteContext* find(std::string_view url) const;

private:
  std::map<std::string, std::shared_ptr<const jsonld::RemoteContext>, std::less<>> contexts_;
};

}  // namespace weir
