#include "linearised/n4mcl1_band.hpp"

#include "linearised/fmclal_descent.hpp"

namespace n4mcl::linearised {
namespace {

using core::Status;

// The first bands reach this share of the scales to each side of an equality; less where the solution is
// thought to be near.
constexpr double cold_width = 0.05;
constexpr double warm_width = 0.005;
// A band that is narrowed before f has settled in it pins the iterate where it stands. So narrowing waits
// until an iteration gains less than this share of what the violations are worth at their multipliers.
constexpr double spent_share = 0.01;
// The same in the gradient of the Lagrangian, whose square shows in f.
constexpr double residual_share = 0.1;
// The far edge of a new band, over the old edge that the point was near, and over the old far edge.
constexpr double near_edge_share = 0.1;
constexpr double far_edge_share = 0.25;

// Bands are taken to pin the iterate after this many iterations without a narrowing, and are opened again.
// The patience doubles each time, so that a problem that is merely slow is seldom disturbed.
constexpr int first_patience = 100;

class Bands {
 public:
  explicit Bands(Iteration& iteration)
      : iteration_(iteration),
        context_(iteration.context()),
        point_(iteration.point()),
        domain_(context_),
        feasibility_(iteration),
        descent_(iteration),
        is_open_(context_.problem.functions()) {}

  core::Task<Status> solve();
  core::Task<Ending> enter() {
    open(cold_width);
    return feasibility_.enter(domain_);
  }
  core::FrameStack& frames() const { return context_.frames(); }

 private:
  core::Task<Ending> lower_objective();
  void open(double width);
  void reopen();
  void favour_known_sides();
  bool narrow();
  bool is_solved(const core::FirstOrderError& error) const;
  bool is_spent(const Descent::Progress& progress) const;
  std::optional<double> worth() const;
  double target(int equality) const;
  bool is_loose(int equality) const {
    return is_open_[equality] != 0 && std::abs(point_.values[equality]) > target(equality);
  }
  int first_equality() const { return context_.problem.inequalities + 1; }
  double objective_size() const { return context_.monitor.objective_size(point_.values[core::objective]); }

  Iteration& iteration_;
  const core::Context& context_;
  const core::Sample& point_;
  Domain domain_;
  Feasibility feasibility_;
  Descent descent_;
  std::vector<char> is_open_;  // One a function: whether it has a band.
  long long patience_ = first_patience;
  Vector entry_;  // Where the point entered the present bands.
};

// The general iterations of IV.II.3.
core::Task<Status> Bands::solve() {
  open(context_.settings.warm_start ? warm_width : cold_width);
  favour_known_sides();
  int earlier_iterations = -1;
  while (true) {
    Ending ending = co_await feasibility_.enter(domain_);
    if (!ending) ending = co_await lower_objective();
    if (ending) co_return *ending;
    const bool has_moved =
        std::exchange(earlier_iterations, context_.counts.iterations) < context_.counts.iterations;
    if (!has_moved || !narrow()) co_return Status::stalled;
  }
}

// Phase 2. No ending means that the bands have no more to give.
core::Task<Ending> Bands::lower_objective() {
  const Descent::Test test = [this](const core::FirstOrderError& error) { return is_solved(error); };
  entry_ = point_.x;
  descent_.resume();
  for (int count = 1;; ++count) {
    if (count == patience_) reopen();
    const Descent::Progress progress = co_await descent_.step(domain_, test);
    if (progress.ending && progress.ending != Status::stalled) co_return progress.ending;
    open(warm_width);  // An equality may have lost its mark as linear.
    if (progress.ending || progress.is_solved || is_spent(progress)) co_return std::nullopt;
  }
}

// Until there are multipliers a band lies on both sides, so the start may lie anywhere.
void Bands::open(double width) {
  for (int equality = first_equality(); equality < context_.problem.functions(); ++equality) {
    if (is_open_[equality] != 0 || context_.channel.is_linear(equality)) continue;
    is_open_[equality] = 1;
    const double slope = scaled_norm(iteration_.gradients()[equality], context_.monitor.scales());
    const double size = std::max(slope, std::abs(point_.values[equality]));
    const double edge = std::max(width * size, context_.monitor.equality_tolerance(equality));
    domain_.lower[equality] = std::min(domain_.lower[equality], -edge);
    domain_.upper[equality] = std::max(domain_.upper[equality], edge);
  }
}

void Bands::reopen() {
  context_.log.line(core::Detail::steps, "    the bands are opened again");
  std::fill(is_open_.begin(), is_open_.end(), 0);
  open(warm_width);
  patience_ *= 2;
}

void Bands::favour_known_sides() {
  for (int equality = first_equality(); equality < context_.problem.functions(); ++equality) {
    const double multiplier = is_open_[equality] != 0 ? known_multiplier(context_, equality) : 0;
    const double edge = context_.monitor.equality_tolerance(equality) / 2;
    if (multiplier > 0) domain_.upper[equality] = edge;
    if (multiplier < 0) domain_.lower[equality] = -edge;
  }
}

// The edge that f pushed the point towards closes on the equality. If f goes on pushing that way the solution
// in the band is the true one, however wide the band; if not, the next narrowing turns the band round. The
// edge stops just past zero, which leaves an interior where the equality can be reached from one side only.
bool Bands::narrow() {
  if (!worth()) return false;
  for (int equality = first_equality(); equality < context_.problem.functions(); ++equality) {
    if (!is_loose(equality)) continue;
    const double value = point_.values[equality];
    double& near = value > 0 ? domain_.upper[equality] : domain_.lower[equality];
    double& far = value > 0 ? domain_.lower[equality] : domain_.upper[equality];
    const double least = target(equality) / 2;
    far = std::copysign(std::max({near_edge_share * std::abs(near), far_edge_share * std::abs(far), least}),
                        -value);
    near = std::copysign(least, value);
    context_.log.line(core::Detail::steps, "    band of constraint %d: from %9.2e to %9.2e", equality,
                      domain_.lower[equality], domain_.upper[equality]);
  }
  return true;
}

// The test on the Lagrangian, IV.II.3 step 2.3. The violations should be nearly all of the gap.
bool Bands::is_solved(const core::FirstOrderError& error) const {
  const std::optional<double> share = worth();
  const core::Tolerances& tolerances = context_.monitor.tolerances();
  return share && error.residual <= std::max(tolerances.residual, residual_share * std::sqrt(*share)) &&
         error.gap - *share <= residual_share * *share + tolerances.gap;
}

// The test on the change of f, step 2.5. An f that falls without end in a band may not do so on the equality.
bool Bands::is_spent(const Descent::Progress& progress) const {
  const std::optional<double> share = worth();
  if (!share) return false;
  const double least_gain =
      spent_share * std::max(*share, context_.monitor.tolerances().gap) * objective_size();
  return (!progress.is_cramped && progress.gain <= least_gain) || has_run_away(context_, entry_, point_.x);
}

// The sum of multiplier times violation, over the size of f; nothing if every equality is met.
std::optional<double> Bands::worth() const {
  std::optional<double> sum;
  for (int equality = first_equality(); equality < context_.problem.functions(); ++equality) {
    if (!is_loose(equality)) continue;
    sum = sum.value_or(0) +
          std::abs(descent_.multipliers().of(equality) * point_.values[equality]) / objective_size();
  }
  return sum;
}

// How well an equality must be met: to its tolerance, and so that all of them use half the gap allowed.
double Bands::target(int equality) const {
  const double tolerance = context_.monitor.equality_tolerance(equality);
  const double gap = context_.monitor.negligible_gain(point_.values[core::objective]);
  const double price = 2.0 * context_.problem.equalities * std::abs(descent_.multipliers().of(equality));
  if (context_.channel.noise(equality) > 0 || price * tolerance <= gap) return tolerance;
  return gap / price;
}

}  // namespace

core::Task<Status> solve_in_bands(Iteration& iteration) {
  Bands bands(iteration);
  co_return co_await bands.solve();
}

core::Task<> enter_first_bands(core::Context& context, core::Sample& point, core::Gradients& gradients) {
  Iteration iteration(context, point, gradients);
  Bands bands(iteration);
  co_await bands.enter();
}

}  // namespace n4mcl::linearised
