// A sparse matrix that is summed again and again on a pattern which only grows. An entry that is zero at one
// point keeps its place, so that one symbolic analysis serves nearly a whole run.
#pragma once

#include "qp/storage.hpp"

namespace n4mcl::qp {

class GrowingRows {
 public:
  explicit GrowingRows(int rows) : starts_(rows + 1) {}

  // A sum is begun by clear and ended by finish, which returns whether the pattern grew.
  void clear() { linalg::fill(values_, 0); }
  void add(int row, SparseRow entries, double weight);
  bool finish();

  int rows() const { return length(starts_) - 1; }
  int start(int row) const { return starts_[row]; }
  SparseRow operator[](int row) const {
    const std::size_t count = starts_[row + 1] - starts_[row];
    return {{indices_.data() + starts_[row], count}, {values_.data() + starts_[row], count}};
  }
  Span values() { return values_; }

 private:
  struct Newcomer {
    int row;
    int index;
    double value;
  };

  std::vector<int> starts_;
  std::vector<int> indices_;
  linalg::Vector values_;
  std::vector<Newcomer> newcomers_;
};

}  // namespace n4mcl::qp
