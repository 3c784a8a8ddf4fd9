#pragma once

#include <atomic>
#include <concepts>
#include <cstddef>
#include <utility>

namespace conecut::bcc {

/// The base of an object that counts its own owners, on any thread.
class Counted {
 public:
  Counted() = default;
  Counted(const Counted&) = delete;
  Counted& operator=(const Counted&) = delete;

 protected:
  ~Counted() = default;

 private:
  template <class T>
  friend class Shared;

  mutable std::atomic<int> owners_ = 0;
};

/// Shares a Counted object. A tree holds millions of these, and std::shared_ptr would take twice the room.
template <class T>
class Shared {
 public:
  template <class... Arguments>
  static Shared make(Arguments&&... arguments) {
    return Shared(new T(std::forward<Arguments>(arguments)...));
  }

  Shared() = default;
  Shared(std::nullptr_t) {}
  Shared(const Shared& other) : Shared(other.object_) {}
  Shared(Shared&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  template <class Derived>
  requires std::convertible_to<Derived*, T*> Shared(const Shared<Derived>& other) : Shared(other.get()) {}
  Shared& operator=(Shared other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Shared() {
    if (object_ != nullptr && object_->owners_.fetch_sub(1, std::memory_order_acq_rel) == 1) delete object_;
  }

  T* get() const { return object_; }
  T& operator*() const { return *object_; }
  T* operator->() const { return object_; }
  explicit operator bool() const { return object_ != nullptr; }
  bool is_only_owner() const { return object_ != nullptr && object_->owners_.load(std::memory_order_acquire) == 1; }
  friend bool operator==(const Shared&, const Shared&) = default;

 private:
  explicit Shared(T* object) : object_(object) {
    if (object_ != nullptr) object_->owners_.fetch_add(1, std::memory_order_relaxed);
  }

  T* object_ = nullptr;
};

}  // namespace conecut::bcc
