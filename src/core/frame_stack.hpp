// Storage for coroutine frames. A coroutine ends before its caller goes on, so frames form a stack, and
// once it has grown an iteration allocates nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace n4mcl::core {

class FrameStack {
 public:
  // The size is a multiple of the alignment of std::max_align_t.
  std::byte* push(std::size_t size) {
    std::size_t top = top_;  // Stays as it is if a new page cannot be had.
    while (top < pages_.size() && pages_[top].used + size > pages_[top].size) ++top;
    if (top == pages_.size()) {
      const std::size_t page_size = std::max(size, usual_page_size);
      pages_.push_back({std::unique_ptr<std::byte[]>(new std::byte[page_size]), page_size, 0});
    }
    top_ = top;
    Page& page = pages_[top_];
    page.used += size;
    return page.bytes.get() + page.used - size;
  }

  void pop(std::size_t size) {
    while (pages_[top_].used == 0) --top_;
    pages_[top_].used -= size;
  }

 private:
  static constexpr std::size_t usual_page_size = 32768;  // Holds the deepest chain of calls of a method.

  struct Page {
    std::unique_ptr<std::byte[]> bytes;
    std::size_t size;
    std::size_t used;
  };

  std::vector<Page> pages_;
  std::size_t top_ = 0;
};

}  // namespace n4mcl::core
