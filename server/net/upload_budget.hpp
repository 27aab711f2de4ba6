#pragma once

#include <cstddef>
#include <functional>
#include <list>
#include <optional>

namespace weir::server {

/// The memory that the connections of one event loop may fill with bodies.
///
/// A share grows as its body arrives, so announcing a large body takes nothing from others. Bodies that are each half
/// read could then wait for each other for ever. So one share at a time may overdraw, until its body is done with.
class UploadBudget {
public:
  /// A share up to this size is not counted and never waits.
  static constexpr std::size_t freeBytes = std::size_t{64} << 10;

  class Share {
  public:
    /// `onRoom` is called when a size that was denied has been granted. It must not use the budget itself.
    Share(UploadBudget& budget, std::function<void()> onRoom) : budget_(budget), onRoom_(std::move(onRoom)) {}
    Share(const Share&) = delete;
    Share& operator=(const Share&) = delete;

    /// Wakes nobody, since the loop may be gone. `resize(0)` does.
    ~Share();

    /// If there is no room, the share keeps its size and waits for this one.
    bool resize(std::size_t bytes);

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool isOverdrawn() const { return budget_.overdrawn_ == this; }

  private:
    friend UploadBudget;

    bool takeWanted();
    void stopWaiting();

    UploadBudget& budget_;
    std::function<void()> onRoom_;
    std::size_t size_ = 0;
    std::size_t wanted_ = 0;
    std::optional<std::list<Share*>::iterator> place_;
  };

  explicit UploadBudget(std::size_t limit) : limit_(limit) {}

private:
  void wake();

  std::size_t limit_;
  std::size_t used_ = 0;
  const Share* overdrawn_ = nullptr;
  std::list<Share*> waiting_;
};

}  // namespace weir::server
