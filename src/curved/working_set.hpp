// The constraints that a QP holds as equalities, with the factors of Goldfarb and Idnani for them.
//
// The columns of the basis J fall in three runs: one for each permanent member (a hard equality), one for
// each member that may be dropped, and the null space of them all. With N the members' normals, J'N is upper
// triangular; R keeps its two diagonal blocks. Past the permanent run, the columns are orthonormal for the
// convexified Hessian.
//
// The factors come from Gaussian elimination, which keeps the zeros of a sparse Jacobian where a QR
// factorisation would not, and from one Cholesky factorisation in the null space of the equalities.
#pragma once

#include "curved/quadratic_program.hpp"

namespace n4mcl::curved {

struct Member {
  int constraint;
  bool at_upper;
};

class WorkingSet {
 public:
  explicit WorkingSet(int variables);

  // First half of a factorisation: takes in the hard equalities, then the constraints with a nonzero entry in
  // `guess` (on the side of its sign), leaving out whatever depends on the members before it.
  void eliminate(const QuadraticProgram& program, ConstSpan guess);
  // Second half. On entry `offsets` holds how far each droppable member is from its limit. The Hessian is
  // made positive definite by a penalty on leaving those limits; on return `offsets` holds the multiples of
  // the members' normals to take from the gradient so that this penalty has no slope at the limits
  // themselves.
  void orthonormalise(const QuadraticProgram& program, double curvature_floor, Span offsets);

  std::span<const Member> permanent() const { return std::span(members_).first(permanent_); }
  std::span<const Member> droppable() const { return std::span(members_).subspan(permanent_); }

  linalg::ConstBlock permanent_basis() const { return columns(0, permanent_); }
  linalg::ConstBlock droppable_basis() const { return columns(permanent_, size()); }
  linalg::ConstBlock null_basis() const { return columns(size(), basis_.columns()); }
  linalg::ConstBlock reduced_basis() const { return columns(permanent_, basis_.columns()); }
  linalg::ConstBlock permanent_triangle() const { return triangle_.block(0, 0, permanent_, permanent_); }
  linalg::ConstBlock droppable_triangle() const {
    return triangle_.block(permanent_, permanent_, size() - permanent_, size() - permanent_);
  }
  // The length of the longest column of the reduced basis, which sets the rounding level of products with it.
  double basis_size() const { return basis_size_; }

  // `image` is reduced_basis()' normal, and `direction` is null_basis() times its tail. Both are used up.
  void add(Member member, Span image, Span direction);
  // `place` counts among the droppable members.
  void drop(int place);

 private:
  int size() const { return length(members_); }
  linalg::ConstBlock columns(int first, int end) const {
    return basis_.block(0, first, basis_.rows(), end - first);
  }
  void pivot_on(const QuadraticProgram& program, Member member, double threshold);
  void reduce_hessian(const Matrix& hessian, linalg::Block reduced);

  Matrix basis_;
  Matrix triangle_;
  Vector workspace_;  // The reduced Hessian, then a panel of Hessian times basis.
  Vector image_;
  SparseRows sparse_columns_;
  std::vector<Member> members_;
  int permanent_ = 0;
  double basis_size_ = 1;
};

}  // namespace n4mcl::curved
