// Makes a symmetric matrix positive definite while factorising it.
#pragma once

#include "linalg/symmetric.hpp"

namespace n4mcl::curved {

class Convexifier {
 public:
  explicit Convexifier(int largest_order) : diagonal_(largest_order), row_sizes_(largest_order) {}

  // Overwrites the upper triangle of `matrix` with U such that U U' is positive definite and close to it, and
  // returns whether that took more than adding `floor` to the diagonal. The lower triangle is used up.
  //
  // The rows from `first_free` on are the null space of the active constraints. They are treated first and on their
  // own, by reflecting negative eigenvalues: if they are positive definite they stay as they are, whatever the rest
  // holds. The rows before them have only their diagonal raised, by `added`.
  bool factorise(linalg::Block matrix, int first_free, double floor, linalg::Span added);

 private:
  bool try_shifted(linalg::Block block, linalg::ConstSpan shifts);
  bool reflect(linalg::Block block);
  void shift(linalg::Block block, double floor, linalg::Span shifts);

  linalg::Eigensystem eigensystem_;
  linalg::Vector diagonal_;
  linalg::Vector row_sizes_;
};

}  // namespace n4mcl::curved
