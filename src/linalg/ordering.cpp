#include "linalg/ordering.hpp"

#include <bit>
#include <cstdint>

namespace n4mcl::linalg {
namespace {

// Sets of small integers, a bit for each.
class BitSets {
 public:
  BitSets(int sets, int size) : width_((size + word_size - 1) / word_size), words_(sets * width_) {}

  bool has(int set, int item) const { return (words_[set * width_ + item / word_size] & bit(item)) != 0; }
  void insert(int set, int item) { words_[set * width_ + item / word_size] |= bit(item); }
  void erase(int set, int item) { words_[set * width_ + item / word_size] &= ~bit(item); }
  void merge(int set, const BitSets& others, int other) {
    for (std::size_t k = 0; k < width_; ++k) words_[set * width_ + k] |= others.words_[other * width_ + k];
  }
  int count(int set) const {
    int total = 0;
    for (std::size_t k = 0; k < width_; ++k) total += std::popcount(words_[set * width_ + k]);
    return total;
  }

 private:
  static constexpr int word_size = 64;
  static std::uint64_t bit(int item) { return std::uint64_t{1} << (item % word_size); }

  std::size_t width_;
  std::vector<std::uint64_t> words_;
};

}  // namespace

void order_by_minimum_degree(const SparseRows& rows, int columns, std::span<int> order) {
  const std::vector<int> listed(order.begin(), order.end());
  const int count = length(listed);
  BitSets users(columns, count);
  for (int node = 0; node < count; ++node) {
    for (const int column : rows[listed[node]].indices) users.insert(column, node);
  }
  BitSets neighbours(count, count);
  std::vector<int> degrees(count);
  for (int node = 0; node < count; ++node) {
    for (const int column : rows[listed[node]].indices) neighbours.merge(node, users, column);
    degrees[node] = neighbours.count(node);
  }

  const int taken = count + 1;
  for (int& row : order) {
    const int next = static_cast<int>(std::min_element(degrees.begin(), degrees.end()) - degrees.begin());
    row = listed[next];
    degrees[next] = taken;
    for (int node = 0; node < count; ++node) {
      if (degrees[node] == taken || !neighbours.has(next, node)) continue;
      neighbours.merge(node, neighbours, next);
      neighbours.erase(node, next);
      degrees[node] = neighbours.count(node);
    }
  }
}

}  // namespace n4mcl::linalg
