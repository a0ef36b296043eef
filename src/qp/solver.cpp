#include "qp/solver.hpp"

#include "qp/dense/dense_solver.hpp"
#include "qp/sparse/sparse_solver.hpp"

namespace n4mcl::qp {
namespace {

// Up to here a dense factorisation takes a few milliseconds, and a full Hessian saves simulations.
constexpr int largest_small_order = 200;

// Dense factors cost about N^3, and sparse ones about the sum of the rows' squared lengths. But a sparse QP
// takes several factorisations where a dense one takes one.
constexpr double sparse_handicap = 8;

}  // namespace

std::unique_ptr<Solver> make_solver(const Program& program) {
  const int variables = program.variables();
  const int rows = program.constraints() - variables;
  if (program.hessian.algebra() == Algebra::dense) return std::make_unique<DenseSolver>(variables, rows);
  return std::make_unique<SparseSolver>(variables, rows);
}

bool lacks_sparse_algebra(int variables) {
  return variables > largest_small_order && !linalg::SparseLdl::is_available();
}

Algebra choose_algebra(int variables, const SparseRows& rows) {
  if (variables <= largest_small_order || !linalg::SparseLdl::is_available()) return Algebra::dense;
  if (variables > largest_dense_order) return Algebra::sparse;
  double work = 0;
  for (int row = 0; row < rows.rows(); ++row) work += std::pow(rows[row].size(), 2);
  return sparse_handicap * work <= std::pow(variables, 3) ? Algebra::sparse : Algebra::dense;
}

}  // namespace n4mcl::qp
