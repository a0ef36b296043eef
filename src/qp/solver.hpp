// What both QP solvers do: start from any guess at the active set, take an indefinite Hessian, and let rows
// be violated at a price.
#pragma once

#include <memory>

#include "qp/program.hpp"

namespace n4mcl::qp {

struct Convexity {
  double floor;  // The least curvature of any direction.
  // The dense solver normally reflects negative curvature only along the guessed constraints, which keeps
  // Newton's step if the guess is right. If it is far wrong, reflecting it everywhere does less harm.
  bool is_everywhere = false;
  double reflection = 1;  // The share of its size that a negative curvature keeps.
};

class Solver {
 public:
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  // Needed whenever the Hessian or the rows have changed. `guess` may be empty, or multipliers().
  virtual void factorise(Program& program, ConstSpan guess, Convexity convexity) = 0;
  // Only the rows have changed since, and not much.
  virtual void change_rows(Program& program, ConstSpan guess, Convexity convexity) = 0;
  // Starts from the last active set and its factors. False if the constraints conflict.
  virtual bool solve(const Program& program) = 0;
  // The same after a small change, for a caller who will take any good step near the last that meets the
  // constraints.
  virtual bool correct(const Program& program) = 0;

  ConstSpan step() const { return step_; }
  ConstSpan multipliers() const { return multipliers_; }
  // After a failure: constraints that cannot hold together. After a success: inequalities and bounds that,
  // among themselves, do so only to within rounding.
  std::span<const int> conflict() const { return conflict_; }
  // Constraints added and dropped since the factorisation.
  int changes() const { return changes_; }

  // The fall of the objective, on the active set and within this radius, that independent errors of these
  // sizes in the gradient's entries could hide.
  virtual double gain_from(ConstSpan errors, double radius) = 0;
  // Whether the Hessian was made convex for another active set than the one that came out.
  virtual bool is_convexified_amiss() const = 0;

 protected:
  Solver(int variables, int rows) : step_(variables), multipliers_(variables + rows) {}

  Vector step_;
  Vector multipliers_;
  Indices conflict_;
  int changes_ = 0;
};

// The solver for the algebra of this program's Hessian.
std::unique_ptr<Solver> make_solver(const Program& program);

// A dense matrix of this order takes 3.2 GB, and a dense solver holds several.
inline constexpr int largest_dense_order = 20'000;

// Whether a build with sparse algebra might use it on so many variables, and this one has none.
bool lacks_sparse_algebra(int variables);

// Sparse, if that is the quicker for rows of these lengths and this build has it.
Algebra choose_algebra(int variables, const SparseRows& rows);

}  // namespace n4mcl::qp
