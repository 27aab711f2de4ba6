#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "server/routes/services.hpp"

namespace weir {
class Mapping;
}

namespace weir::server {

class KeptContexts;

/// The streams' mappings. The registry holds their texts, so they are saved and undone with the streams.
class Mappings {
public:
  /// A stream's settings, checked and ready to be applied.
  struct Change {
    std::function<void(StreamSettings&)> edit;
    bool setsMapping = false;
    std::string text;
    std::shared_ptr<const Mapping> mapping;  ///< Null removes it.
    std::string contexts;                    ///< Those that it has fetched.
  };

  explicit Mappings(Services& services);

  // For any thread.

  /// Until then `of` does not know all mappings. A task that has been on the engine's thread need not ask.
  [[nodiscard]] bool hasStarted() const { return hasStarted_; }

  /// Null if the stream has none.
  [[nodiscard]] std::shared_ptr<const Mapping> of(const std::string& stream);

  /// Its JSON; null if the stream has none.
  [[nodiscard]] Registry::Text textOf(const std::string& stream) const;

  /// Reads the body of a PUT. It may have to fetch a context that is not among the saved `contexts`. Throws InputError.
  [[nodiscard]] Change prepare(std::string_view settings, std::string_view contexts = {}) const;

  // For the engine's thread.

  /// Applies the configuration file's streams.
  void start();

  /// Returns whether the stream is new. If it throws, nothing has changed.
  bool apply(Engine& engine, const std::string& stream, const Change& change);

  /// Whoever removes a stream calls this.
  void forget(const std::string& stream);

private:
  struct Compiled {
    Registry::Text text;
    std::shared_ptr<const Mapping> mapping;
  };

  [[nodiscard]] std::shared_ptr<const Mapping> read(std::string_view text, KeptContexts& contexts) const;
  [[nodiscard]] std::string savedContextsOf(const std::string& stream) const;
  [[nodiscard]] Change prepare(const config::Declaration& declaration) const;
  void applyDeclarations();
  Task<bool> noteDeclarationsSaved();

  Services& services_;
  std::atomic<bool> hasStarted_ = false;
  std::mutex mutex_;
  std::map<std::string, Compiled> compiled_;
  std::vector<std::pair<const config::Declaration*, Change>> unsaved_;  ///< The configuration file's, until saved.
};

}  // namespace weir::server
