// A QP solver whose time and storage grow with the nonzeros. It tries the active-set method from the guess.
// If that wanders, the interior-point method finds a better guess, and the active-set method finishes from
// there.
#pragma once

#include "qp/solver.hpp"
#include "qp/sparse/interior_point.hpp"

namespace n4mcl::qp {

class SparseSolver final : public Solver {
 public:
  SparseSolver(int variables, int rows);

  void factorise(Program& program, ConstSpan guess, Convexity convexity) override;
  void change_rows(Program& program, ConstSpan guess, Convexity convexity) override;
  bool solve(const Program& program) override;
  bool correct(const Program& program) override;
  double gain_from(ConstSpan errors, double radius) override;
  // It convexifies as the active set changes.
  bool is_convexified_amiss() const override { return false; }

 private:
  void take_guess(const Program& program, ConstSpan guess);
  bool is_refuted_as_before();
  bool find_solution();
  bool settle_from_guess(ActiveSet::Effort effort);
  bool solve_from_inside();
  void tether();
  void report(const Program& program);

  ScaledProgram program_;
  KktSystem system_;
  ActiveSet active_set_;
  InteriorPoint interior_point_;
  Point point_;
  std::vector<State> guessed_states_;
  linalg::Vector guess_;       // Scaled multipliers.
  linalg::Vector refutation_;  // Those that last proved a conflict, and may well prove the next.
  bool has_step_ = false;      // These two since the factorisation.
  bool is_tethered_ = false;
};

}  // namespace n4mcl::qp
