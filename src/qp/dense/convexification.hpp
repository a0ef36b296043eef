// Makes a Hessian positive definite on the span of a basis, while factorising it there.
#pragma once

#include "linalg/eigensystem.hpp"
#include "linalg/symmetric.hpp"
#include "qp/storage.hpp"

namespace n4mcl::qp {

class Convexifier {
 public:
  explicit Convexifier(int variables) : diagonal_(variables), shifts_(variables), row_sizes_(variables) {}

  struct Changes {
    bool is_reflected;
    bool is_penalised;
  };

  // The upper triangle of `reduced` holds basis' hessian basis, and is overwritten with U such that U U' is
  // positive definite and close to it, with `floor` added to its diagonal. The lower triangle is used up.
  //
  // The basis's columns from `first_free` on span the null space of the active constraints. They are treated
  // first and on their own: negative eigenvalues e there become reflection |e|, in `hessian` itself, and if
  // there are none the step on that active set stays as it is. The block of the columns before them may need
  // a penalty E; `offsets` is then multiplied by E.
  Changes factorise(linalg::Block reduced, linalg::ConstBlock basis, int first_free, double floor,
                    Matrix& hessian, Span offsets, double reflection = 1);

 private:
  bool try_shifted(linalg::Block block, ConstSpan shifts);
  bool try_with_floor(linalg::Block block, double floor, Span shifts);
  void reflect(linalg::Block reduced, linalg::ConstBlock basis, int first_free, double reflection,
               Matrix& hessian);
  void shift(linalg::Block block, double floor, Span shifts);

  Vector diagonal_;
  Vector shifts_;
  Vector row_sizes_;
  linalg::Eigensystem eigensystem_;
  Matrix metric_;
  Matrix directions_;
};

}  // namespace n4mcl::qp
