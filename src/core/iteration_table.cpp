#include "core/iteration_table.hpp"

namespace n4mcl::core {

void IterationTable::add(const Sample& sample, double violation, const Counts& counts, ConstSpan scales) {
  flush();
  if (x_.empty()) {
    log_.line(Detail::iterations, "%7s %8s %20s %10s %10s %10s", "iter", "calls", "objective", "violation",
              "step", "residual");
    x_ = sample.x;
  }
  double step = 0;
  for (int variable = 0; variable < linalg::length(x_); ++variable) {
    step = std::max(step, std::abs(sample.x[variable] - x_[variable]) / scales[variable]);
  }
  x_ = sample.x;
  const std::string value = sample.has_objective() ? format("%.12e", sample.values[objective]) : "guarded";
  waiting_ = format("%7d %8d %20s %10.2e %10.2e", counts.iterations, counts.simulations, value.c_str(),
                    violation, step);
}

void IterationTable::note_residual(const Sample& sample, double residual) {
  if (sample.x == x_) flush(residual);
}

void IterationTable::flush(double residual) {
  if (waiting_.empty()) return;
  if (residual >= 0) waiting_ += format(" %10.2e", residual);
  log_.line(Detail::iterations, "%s", waiting_.c_str());
  waiting_.clear();
}

}  // namespace n4mcl::core
