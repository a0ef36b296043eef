// A vector of plain values that keeps a few of them in place. A run holds some hundred vectors, and on a
// problem of five variables allocating them would take longer than an iteration.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <memory>
#include <span>
#include <type_traits>

namespace n4mcl::linalg {

// Up to this many entries are copied or filled in line, from both ends, which is quicker than memmove.
inline constexpr std::size_t short_length = 8;

// The ranges do not overlap.
template <class Entry>
inline void copy_entries(const Entry* from, std::size_t count, Entry* to) {
  if (count > short_length) {
    std::copy_n(from, count, to);
  } else if (count >= 4) {
    std::memcpy(to, from, 4 * sizeof(Entry));
    std::memcpy(to + count - 4, from + count - 4, 4 * sizeof(Entry));
  } else if (count >= 2) {
    std::memcpy(to, from, 2 * sizeof(Entry));
    std::memcpy(to + count - 2, from + count - 2, 2 * sizeof(Entry));
  } else if (count == 1) {
    *to = *from;
  }
}

template <class Entry>
inline void fill_entries(Entry* to, std::size_t count, Entry value) {
  if (count > short_length) {
    std::fill_n(to, count, value);
  } else if (count >= 4) {
    to[0] = to[1] = to[2] = to[3] = to[count - 4] = to[count - 3] = to[count - 2] = to[count - 1] = value;
  } else if (count >= 1) {
    to[0] = to[count / 2] = to[count - 1] = value;
  }
}

template <class Entry, std::size_t in_place = 16>
class SmallVector {
  static_assert(std::is_trivially_copyable_v<Entry>);

 public:
  SmallVector() {}  // NOLINT(modernize-use-equals-default): that would let `{}` zero the unused room.
  explicit SmallVector(std::size_t count, Entry value = Entry()) { assign(count, value); }
  SmallVector(const SmallVector& other) { append(other); }
  SmallVector(SmallVector&& other) noexcept { take(other); }
  SmallVector& operator=(const SmallVector& other) {
    if (this != &other) assign(other);
    return *this;
  }
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (this != &other) take(other);
    return *this;
  }
  ~SmallVector() = default;

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Entry* data() { return data_; }
  const Entry* data() const { return data_; }
  Entry* begin() { return data_; }
  const Entry* begin() const { return data_; }
  Entry* end() { return data_ + size_; }
  const Entry* end() const { return data_ + size_; }
  Entry& operator[](std::size_t index) { return data_[index]; }
  const Entry& operator[](std::size_t index) const { return data_[index]; }

  void reserve(std::size_t count) {
    if (count > capacity_) grow(count);
  }
  // New entries are left as they are found.
  void resize_for_overwrite(std::size_t count) {
    reserve(count);
    size_ = count;
  }
  void clear() { size_ = 0; }
  void assign(std::size_t count, Entry value) {
    clear();
    resize_for_overwrite(count);
    fill_entries(data_, count, value);
  }
  void assign(std::span<const Entry> entries) {
    clear();
    append(entries);
  }
  void append(std::span<const Entry> entries) {
    resize_for_overwrite(size_ + entries.size());
    copy_entries(entries.data(), entries.size(), end() - entries.size());
  }
  void push_back(Entry value) {
    reserve(size_ + 1);
    data_[size_++] = value;
  }
  void erase(std::size_t index) {
    std::copy(begin() + index + 1, end(), begin() + index);
    --size_;
  }

 private:
  [[gnu::noinline]] void grow(std::size_t count) {
    const std::size_t capacity = std::max(count, capacity_ + capacity_ / 2);
    std::unique_ptr<Entry[]> larger(new Entry[capacity]);
    std::copy(begin(), end(), larger.get());
    heap_ = std::move(larger);
    data_ = heap_.get();
    capacity_ = capacity;
  }

  void take(SmallVector& other) {
    heap_ = std::move(other.heap_);
    data_ = heap_ ? heap_.get() : room_;
    size_ = other.size_;
    capacity_ = other.capacity_;
    if (!heap_) copy_entries(other.room_, size_, room_);
    other.data_ = other.room_;
    other.size_ = 0;
    other.capacity_ = in_place;
  }

  Entry* data_ = room_;
  std::size_t size_ = 0;
  std::size_t capacity_ = in_place;
  std::unique_ptr<Entry[]> heap_;
  alignas(std::max_align_t) Entry room_[in_place];  // As the heap is, so that BLAS rounds alike on both.
};

}  // namespace n4mcl::linalg
