// The constraints that a QP holds as equalities, with their factors.
//
// Hard equalities are permanent members, and are eliminated. What is left is spanned by a basis J that is
// orthonormal for the convexified Hessian, with J'N = (R, 0) for the normals N of the members that may be
// dropped: the factors of Goldfarb and Idnani. They are made from one sparse elimination and one Cholesky
// factorisation, and kept up by orthogonal transformations.
#pragma once

#include "qp/dense/convexification.hpp"
#include "qp/dense/elimination.hpp"
#include "qp/solver.hpp"

namespace n4mcl::qp {

struct Member {
  int constraint;
  bool at_upper;
};

class WorkingSet {
 public:
  explicit WorkingSet(int variables);

  // First half of a factorisation: takes in the hard equalities, then the constraints with a nonzero entry in
  // `guess` (on the side of its sign), leaving out whatever depends on the members before it.
  void eliminate(const Program& program, ConstSpan guess);
  // Second half. Returns whether it took a penalty on leaving the droppable members' limits to make the
  // Hessian positive definite. `offsets` comes in as the coordinates of those limits in the basis that
  // elimination gives; it then goes out as the multiples of their normals to take from the gradient, so that
  // the penalty has no slope there.
  bool orthonormalise(Program& program, Convexity convexity, Span offsets);

  std::span<const Member> members() const { return members_; }
  std::span<const Member> permanent() const { return members().first(permanent_); }
  std::span<const Member> droppable() const { return members().subspan(permanent_); }
  // Its first normals are those of the permanent members.
  const Elimination& elimination() const { return elimination_; }

  linalg::ConstBlock basis() const { return columns(0, order()); }
  linalg::ConstBlock droppable_basis() const { return columns(0, count()); }
  linalg::ConstBlock null_basis() const { return columns(count(), order()); }
  linalg::ConstBlock triangle() const { return triangle_.block(0, 0, count(), count()); }
  // The length of the longest column of the basis, which sets the rounding level of products with it.
  double basis_size();
  bool is_convexified() const { return is_convexified_; }

  // Whether J'N = (R, 0) still holds, to within what rounding could explain. For assertions.
  bool matches(const Program& program);

  // `image` is basis()' normal, and `direction` is null_basis() times its tail. Both are used up.
  void add(Member member, Span image, Span direction);
  // `place` counts among the droppable members.
  void drop(int place);

 private:
  int count() const { return length(members_) - permanent_; }
  int order() const { return basis_.rows() - permanent_; }
  linalg::ConstBlock columns(int first, int end) const {
    return basis_.block(0, first, basis_.rows(), end - first);
  }
  void reduce_hessian(const Matrix& hessian, linalg::Block reduced);

  Elimination elimination_;
  Convexifier convexifier_;
  Matrix basis_;
  Matrix triangle_;  // While a factorisation is under way, room for the basis and the reduced Hessian.
  Matrix panel_;
  Vector scratch_;
  SparseRows sparse_columns_;
  linalg::SmallVector<Member> members_;
  int permanent_ = 0;
  double basis_size_ = 0;  // Until it is asked for.
  bool is_convexified_ = false;
};

}  // namespace n4mcl::qp
