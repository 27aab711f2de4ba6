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
  /// Gets a context that has no local copy. Throws InputError with the cause if it cannot.
  using Fetch = std::function<std::shared_ptr<const jsonld::RemoteContext>(const std::string& url)>;

  void fetchOthersWith(Fetch fetch) { fetch_ = std::move(fetch); }

  /// Empty if nothing is fetched.
  [[nodiscard]] const Fetch& fetch() const { return fetch_; }

  /// Replaces what the URL had. The bytes are parsed when they are first used.
  void add(std::string_view url, std::string bytes);

  /// The same, but parses them now, and throws InputError unless they are a context document.
  void addChecked(std::string_view url, std::string bytes);

  /// Null if the URL is not mapped. A fragment makes no difference.
  [[nodiscard]] const jsonld::RemoteContext* find(std::string_view url) const;

private:
  std::map<std::string, std::shared_ptr<const jsonld::RemoteContext>, std::less<>> contexts_;
  Fetch fetch_;
};

}  // namespace weir
