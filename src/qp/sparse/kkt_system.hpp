// The linear system behind both of the sparse solver's methods:
//
//     ( H + S_bounds      A'       ) (step       )
//     (      A       -1 / S_rows   ) (multipliers)
//
// Each constraint has a stiffness S: infinite if it is held as an equality, zero if it is left out, and its
// multiplier over its slack in the interior-point method. Fixed variables and idle rows drop out.
#pragma once

#include "linalg/deadline.hpp"
#include "qp/sparse/kkt_factors.hpp"

namespace n4mcl::qp {

class KktSystem {
 public:
  explicit KktSystem(ScaledProgram& program);

  // The program has new matrices, which are not yet convexified.
  void renew(bool has_pattern_grown, const linalg::Deadline* deadline);
  // The entries have changed, but the convexification stands.
  void outdate(bool has_pattern_grown) {
    is_analysed_ = is_analysed_ && !has_pattern_grown;
    is_factorised_ = false;
  }
  // The regularisation is set for multipliers of these sizes.
  void expect(ConstSpan multipliers);
  // Convexifies the program's Hessian further if it must, round `centre`: see ScaledProgram::add_curvature.
  // False if even that fails: the numbers are not finite.
  bool factorise(ConstSpan stiffness, ConstSpan centre);
  // Constraints that become active can hide negative curvature from the factors, and the step then slides to
  // a far corner for no gain but that. This convexifies if the step bends down, and returns whether it did.
  bool straighten(ConstSpan step);
  bool is_factorised() const { return is_factorised_; }
  void forget_convexification();

  // In place, with one entry a constraint. The residual is cut to `tolerance`, as far as it will go.
  void solve(Span x, double tolerance);
  void solve_roughly(Span x);

 private:
  bool is_present(int constraint) const {
    return constraint < program_.variables() ? stiffness_[constraint] < linalg::infinity
                                             : stiffness_[constraint] > 0;
  }
  bool try_factors();
  void raise_all_shares();
  void balance_regularisation(ConstSpan x);
  void refine(Span x, double tolerance);
  void multiply(ConstSpan x, Span product) const;

  ScaledProgram& program_;
  KktFactors factors_;
  SparseConvexifier convexifier_;
  const linalg::Deadline* deadline_ = nullptr;
  linalg::Vector stiffness_;
  bool is_analysed_ = false;
  bool is_factorised_ = false;
  double last_share_ = 0;  // That all the terms needed, the last time that they needed one.
  double regularisation_;
  double multiplier_scale_ = 1;  // By which that is divided where the multipliers are large.
  linalg::Vector residual_;
  std::vector<linalg::Vector> directions_;
  std::vector<linalg::Vector> images_;
};

}  // namespace n4mcl::qp
