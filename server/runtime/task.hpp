#pragma once

#include <coroutine>
#include <exception>
#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>

namespace weir::server {

/// Ends the work in hand when the server stops.
class Stopping : public std::runtime_error {
public:
  Stopping() : std::runtime_error("the server is stopping") {}
};

/// A coroutine that moves between threads by awaiting their `enter()`, and hands its result to a callback.
///
/// g++ 12 destroys some temporaries of a `co_await` expression twice. So a task only awaits those `enter()` calls,
/// whose arguments and results have no destructors, or a `Finishing` that has a name.
template <typename Result>
class [[nodiscard]] Task {
public:
  struct promise_type {
    std::function<void(Result)> onResult;
    std::function<void(const std::exception_ptr&)> onError;

    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    void return_value(Result result) { onResult(std::move(result)); }
    void unhandled_exception() { onError(std::current_exception()); }
  };

  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task& operator=(Task&&) = delete;
  ~Task() {
    if (handle_) handle_.destroy();
  }

  /// Starts on this thread. One of the callbacks is called, on the thread where the task ends.
  void start(std::function<void(Result)> onResult, std::function<void(const std::exception_ptr&)> onError) && {
    const Handle handle = std::exchange(handle_, {});
    handle.promise().onResult = std::move(onResult);
    handle.promise().onError = std::move(onError);
    handle.resume();
  }

private:
  using Handle = std::coroutine_handle<promise_type>;

  explicit Task(Handle handle) : handle_(handle) {}

  Handle handle_;
};

/// Awaiting this runs another task, and goes on on the thread where that ends.
template <typename Result>
class Finishing {
public:
  explicit Finishing(Task<Result> task) : task_(std::move(task)) {}

  static bool await_ready() { return false; }

  void await_suspend(std::coroutine_handle<> waiter) {
    std::move(task_).start(
        [this, waiter](Result result) {
          result_ = std::move(result);
          waiter.resume();
        },
        [this, waiter](const std::exception_ptr& error) {
          error_ = error;
          waiter.resume();
        });
  }

  void await_resume() const {
    if (error_) std::rethrow_exception(error_);
  }

  Result take() { return *std::move(result_); }

private:
  Task<Result> task_;
  std::optional<Result> result_;
  std::exception_ptr error_;
};

}  // namespace weir::server
