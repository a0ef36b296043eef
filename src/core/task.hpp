// Task<T>: a function that may wait for the simulator. It is called as `co_await function(...)`, and reads as
// ordinary code; underneath, the whole chain of callers is suspended while the run's owner answers.
//
// A coroutine's object, or else its first argument, must have `FrameStack& frames()`. Each co_await gets a
// statement of its own (`const bool defined = co_await ...;`): g++ 12 is unreliable with one inside a
// condition.
#pragma once

#include <coroutine>
#include <cstring>
#include <exception>
#include <utility>

#include "core/frame_stack.hpp"

namespace n4mcl::core {

class PromiseBase {
  // The object of a member coroutine, or else the first argument, says where the frame goes.
  struct FrameOwner {
    template <class Owner>
    FrameOwner(const Owner& owner) : stack(&const_cast<Owner&>(owner).frames()) {}
    FrameStack* stack;
  };

  // Stands for the other arguments: g++ takes a template operator new for a mismatch with operator delete.
  struct Unused {
    Unused() = default;
    template <class Argument>
    Unused(const Argument& /*argument*/) {}
  };

 public:
  static void* operator new (std::size_t size, FrameOwner owner, Unused = {}, Unused = {}, Unused = {},
                             Unused = {}, Unused = {}, Unused = {}, Unused = {}) {
    std::byte* bytes = owner.stack->push(padded(size));
    std::memcpy(bytes, &owner, sizeof owner);
    return bytes + header_size;
  }

  static void operator delete(void* frame, std::size_t size) {
    FrameStack* stack = nullptr;
    std::memcpy(&stack, static_cast<std::byte*>(frame) - header_size, sizeof(FrameOwner));
    stack->pop(padded(size));
  }

  struct ReturnToCaller : std::suspend_always {
    template <class Promise>
    std::coroutine_handle<> await_suspend(std::coroutine_handle<Promise> finished) const noexcept {
      return finished.promise().caller;
    }
  };

  std::suspend_always initial_suspend() const noexcept { return {}; }
  ReturnToCaller final_suspend() const noexcept { return {}; }
  void unhandled_exception() { failure_ = std::current_exception(); }

  std::coroutine_handle<> caller = std::noop_coroutine();

 protected:
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr std::size_t header_size = alignof(std::max_align_t);
  static std::size_t padded(std::size_t size) {
    return (size + 2 * header_size - 1) / header_size * header_size;
  }

  std::exception_ptr failure_;
};

template <class Value>
class Promise : public PromiseBase {
 public:
  void return_value(Value value) { value_ = std::move(value); }
  Value take() {
    rethrow_failure();
    return std::move(value_);
  }

 private:
  Value value_{};
};

template <>
class Promise<void> : public PromiseBase {
 public:
  void return_void() const {}
  void take() const { rethrow_failure(); }
};

template <class Value = void>
class [[nodiscard]] Task {
 public:
  struct promise_type : Promise<Value> {
    Task get_return_object() { return Task(std::coroutine_handle<promise_type>::from_promise(*this)); }
  };

  Task() = default;
  Task(Task&& other) noexcept : coroutine_(std::exchange(other.coroutine_, {})) {}
  Task& operator=(Task&& other) noexcept {
    std::swap(coroutine_, other.coroutine_);
    return *this;
  }
  // Destroying a suspended task unwinds it and everything it was waiting for.
  ~Task() {
    if (coroutine_) coroutine_.destroy();
  }

  bool await_ready() const noexcept { return false; }
  std::coroutine_handle<> await_suspend(std::coroutine_handle<> caller) noexcept {
    coroutine_.promise().caller = caller;
    return coroutine_;
  }
  Value await_resume() { return coroutine_.promise().take(); }

  // For the outermost task, which nothing awaits.
  void start() { coroutine_.resume(); }
  bool done() const { return coroutine_.done(); }
  Value result() { return await_resume(); }

 private:
  explicit Task(std::coroutine_handle<promise_type> coroutine) : coroutine_(coroutine) {}

  std::coroutine_handle<promise_type> coroutine_;
};

}  // namespace n4mcl::core
