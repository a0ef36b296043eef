#include "qp/sparse/growing_rows.hpp"

#include <utility>

namespace n4mcl::qp {

void GrowingRows::add(int row, SparseRow entries, double weight) {
  const int* place = indices_.data() + starts_[row];
  const int* const end = indices_.data() + starts_[row + 1];
  for (int k = 0; k < entries.size(); ++k) {
    const int index = entries.indices[k];
    if (place != end && *place < index) place = std::lower_bound(place + 1, end, index);
    if (place != end && *place == index) {
      values_[place++ - indices_.data()] += weight * entries.values[k];
    } else {
      newcomers_.push_back({row, index, weight * entries.values[k]});
    }
  }
}

bool GrowingRows::finish() {
  if (newcomers_.empty()) return false;
  std::vector<Newcomer> all = std::exchange(newcomers_, {});
  for (int row = 0; row < rows(); ++row) {
    for (int k = starts_[row]; k < starts_[row + 1]; ++k) all.push_back({row, indices_[k], values_[k]});
  }
  std::ranges::stable_sort(all, {}, [](const Newcomer& entry) { return std::pair(entry.row, entry.index); });
  indices_.clear();
  values_.clear();
  auto next = all.begin();
  for (int row = 0; row < rows(); ++row) {
    for (; next != all.end() && next->row == row; ++next) {
      if (length(indices_) == starts_[row] || indices_.back() != next->index) {
        indices_.push_back(next->index);
        values_.push_back(0);
      }
      values_.back() += next->value;
    }
    starts_[row + 1] = length(indices_);
  }
  return true;
}

}  // namespace n4mcl::qp
