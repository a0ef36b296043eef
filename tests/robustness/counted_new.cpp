#include "robustness/counted_new.hpp"

#include <cstdlib>
#include <new>

n4mcl::testing::Heap n4mcl::testing::heap;
using n4mcl::testing::heap;

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  if (heap.is_watched) {
    const long request = heap.requests++;
    if (request >= heap.first_failure && request <= heap.last_failure) return nullptr;
  }
  void* const block = std::malloc(size > 0 ? size : 1);
  if (block != nullptr) ++heap.live;
  return block;
}

void* operator new(std::size_t size) {
  void* const block = operator new(size, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept {
  if (block != nullptr) --heap.live;
  std::free(block);
}

// A sanitizer brings its own version of each form, so each is replaced.
void* operator new[](std::size_t size) { return operator new(size); }
void operator delete[](void* block) noexcept { operator delete(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }
void operator delete[](void* block, std::size_t /*size*/) noexcept { operator delete(block); }
