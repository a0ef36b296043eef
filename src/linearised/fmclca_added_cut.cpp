#include "linearised/fmclca_added_cut.hpp"

namespace n4mcl::linearised {

core::Task<bool> AddedCut::add(int term, core::Sample& sample, CentreProgram& program) {
  const Term& side = distance_.terms()[term];
  const bool is_defined = co_await context_.channel.differentiate(sample, side.function, gradient_);
  if (!is_defined) co_return false;

  double slack = side.slack(sample.values[side.function]);
  for (int variable = 0; variable < context_.problem.variables; ++variable) {
    slack += side.sign * gradient_[variable] * (sample.x[variable] - point_.x[variable]);
  }
  // The tangent of a function that is not convex may cut off x, which is in the slice.
  co_return slack >= 0 && program.cut(term, gradient_, slack);
}

}  // namespace n4mcl::linearised
