// Gaussian elimination on constraint normals, one at a time and skipping zeros: normals' = L U. Each row of U
// has a 1 at its pivot variable and nothing at earlier pivots. Pivots are the largest entries, because a
// sparser choice can make U^-1 grow exponentially along a chain of constraints.
#pragma once

#include "qp/storage.hpp"

namespace n4mcl::qp {

class Elimination {
 public:
  explicit Elimination(int variables);

  void clear();
  // False, and nothing changes, if the normal depends on the others: no entry above `threshold` is left.
  bool add(SparseRow normal, double threshold);
  int size() const { return length(pivots_); }

  // These two take the normals numbered from `first` up to `end`. A vector has one entry for each.
  // values = L^-1 values
  void solve_lower(int first, int end, Span values) const;
  // values = L'^-1 values
  void solve_lower_transposed(int first, int end, Span values) const;

  // A step whose products with the first `count` normals are `limits`. Those become L^-1 limits.
  void find_step(int count, Span limits, Span step) const;
  // The combination of the first `count` normals that makes up `vector`, which is used up.
  void find_combination(int count, Span vector, Span shares) const;
  // A basis of the null space of the normals before `first`: for each later normal, a column that U maps to
  // its unit vector; then one for each variable that is no pivot. `room` has the basis's transposed shape.
  void find_basis(int first, linalg::Block room, linalg::Block basis);

 private:
  SparseRows lower_;  // Without the diagonal.
  SparseRows upper_;  // Without the pivots.
  Vector diagonal_;
  Indices pivots_;
  Vector remainder_;
  Vector factors_;
};

}  // namespace n4mcl::qp
