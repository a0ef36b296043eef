#include "linearised/n4mcl1_band.hpp"

#include "linearised/fmclal_descent.hpp"

namespace n4mcl::linearised {
namespace {

using core::Status;

class Bands {
 public:
  explicit Bands(Iteration& iteration)
      : iteration_(iteration),
        context_(iteration.context()),
        point_(iteration.point()),
        domain_(context_),
        feasibility_(iteration),
        descent_(iteration) {}

  core::Task<Status> solve(double width);
  core::FrameStack& frames() const { return context_.frames(); }

 private:
  void open(double width);
  bool is_spent(const Descent::Progress& progress) const;
  bool narrow();
  double target(int equality) const;
  bool is_loose(int function) const {
    return !context_.channel.is_linear(function) && std::abs(point_.values[function]) > target(function);
  }
  int first() const { return context_.problem.inequalities + 1; }

  Iteration& iteration_;
  const core::Context& context_;
  const core::Sample& point_;
  Domain domain_;
  Feasibility feasibility_;
  Descent descent_;
};

core::Task<Status> Bands::solve(double width) {
  open(width);
  while (true) {
    const Ending failure = co_await feasibility_.enter(domain_);
    if (failure) co_return *failure;
    descent_.resume();
    Descent::Progress progress;
    do {
      progress = co_await descent_.step(domain_);
    } while (!progress.ending && !is_spent(progress));
    if (progress.ending && progress.ending != Status::stalled) co_return *progress.ending;
    if (!narrow()) co_return Status::stalled;
  }
}

void Bands::open(double width) {
  for (int equality = first(); equality < context_.problem.functions(); ++equality) {
    if (context_.channel.is_linear(equality)) continue;
    const double norm = scaled_norm(iteration_.gradients()[equality], context_.monitor.scales());
    const double edge = std::max({width * norm, width * 1 * std::abs(point_.values[equality]),
                                  context_.monitor.tolerances().equality});
    domain_.lower[equality] = -edge;
    domain_.upper[equality] = edge;
  }
}

double Bands::target(int equality) const {
  const core::Tolerances& tolerances = context_.monitor.tolerances();
  const double gap = tolerances.gap * context_.monitor.objective_size(point_.values[core::objective]);
  const double price = 2 * context_.problem.equalities * std::abs(descent_.multipliers().of(equality));
  return price * tolerances.equality > gap ? gap / price : tolerances.equality;
}

bool Bands::is_spent(const Descent::Progress& progress) const {
  bool any = false;
  double worth = 0;
  for (int equality = first(); equality < context_.problem.functions(); ++equality) {
    if (!is_loose(equality)) continue;
    any = true;
    worth += std::abs(descent_.multipliers().of(equality) * point_.values[equality]);
  }
  const core::Tolerances& tolerances = context_.monitor.tolerances();
  const double floor = 1 * tolerances.gap * context_.monitor.objective_size(point_.values[core::objective]);
  return any && !progress.is_cramped && progress.gain <= 0.01 * std::max(worth, floor);
}

bool Bands::narrow() {
  bool any = false;
  for (int equality = first(); equality < context_.problem.functions(); ++equality) {
    if (!is_loose(equality)) continue;
    any = true;
    const double value = point_.values[equality];
    double& near = value > 0 ? domain_.upper[equality] : domain_.lower[equality];
    double& far = value > 0 ? domain_.lower[equality] : domain_.upper[equality];
    const double least = target(equality) / 2;
    far = std::copysign(std::max({0.25 * std::abs(near), 0.25 * std::abs(far), least}), -value);
    near = std::copysign(std::max(0 * std::abs(value), least), value);
    context_.log.line(core::Detail::steps, "    band of constraint %d: from %9.2e to %9.2e", equality,
                      domain_.lower[equality], domain_.upper[equality]);
  }
  return any;
}

}  // namespace

core::Task<Status> solve_in_bands(Iteration& iteration) {
  Bands bands(iteration);
  co_return co_await bands.solve(0.05);
}

}  // namespace n4mcl::linearised
