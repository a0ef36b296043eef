#include "linearised/sign_search.hpp"

#include <set>

#include "linearised/fmclal_descent.hpp"

namespace n4mcl::linearised {
namespace {

using core::Status;

// With a wrong sign f may fall for ever, and too slowly to be called unbounded. One choice of signs gets this
// share of the run's iterations, so that the band has some left.
constexpr int iteration_divisor = 4;
// Two solutions are equally good if f differs by no more than this many times the tolerance on the gap.
constexpr double tie_factor = 10;

class SignSearch {
 public:
  explicit SignSearch(Iteration& iteration)
      : iteration_(iteration),
        context_(iteration.context()),
        point_(iteration.point()),
        met_(context_),
        domain_(context_),
        feasibility_(iteration),
        descent_(iteration),
        signs_(context_.problem.functions()) {}

  core::Task<Ending> run();
  core::FrameStack& frames() const { return context_.frames(); }

 private:
  // Why the search cannot go on, or null.
  using Failure = const char*;

  core::Task<Failure> search();
  core::Task<Failure> solve_relaxed();
  core::Task<Failure> return_to_equality(int equality, core::Sample inside);
  void choose_first_signs();
  void set_sign(int equality, int sign);
  void pin(int equality);
  int most_violated() const;

  Iteration& iteration_;
  const core::Context& context_;
  const core::Sample& point_;
  const Domain met_;
  Domain domain_;
  Feasibility feasibility_;
  Descent descent_;
  std::vector<int> signs_;  // One a function: sign * h <= 0 is kept. Zero where there is no side to choose.
  std::optional<core::Sample> first_inside_;
  Ending ending_;
};

core::Task<Ending> SignSearch::run() {
  const Failure failure = co_await search();
  if (ending_) co_return ending_;
  context_.log.line(core::Detail::iterations, "    the sign search gives way to the band: %s", failure);
  if (first_inside_ && first_inside_->x != point_.x) co_await iteration_.jump_to(*first_inside_);
  co_return std::nullopt;
}

// The algorithm of I.III.3. Where its hypotheses hold, no change of sign lowers f.
core::Task<SignSearch::Failure> SignSearch::search() {
  choose_first_signs();
  std::set<std::vector<int>> tried{signs_};
  Failure failure = co_await solve_relaxed();
  while (failure == nullptr && !ending_) {
    const int equality = most_violated();
    if (equality == 0) co_return "it stalls with every equality met";
    const core::Sample before = point_;
    set_sign(equality, -signs_[equality]);
    if (!tried.insert(signs_).second) co_return "a choice of signs comes round again";
    context_.log.line(core::Detail::steps, "    constraint %d changes side", equality);
    failure = co_await solve_relaxed();
    if (failure != nullptr || ending_) break;

    const double value = before.values[core::objective];
    const double loss = point_.values[core::objective] - value;
    const double tie =
        tie_factor * context_.monitor.tolerances().gap * context_.monitor.objective_size(value);
    if (loss < -tie) co_return "a change of side lowers f";
    if (loss > tie) continue;
    set_sign(equality, -signs_[equality]);
    failure = co_await return_to_equality(equality, before);
    pin(equality);
    if (failure == nullptr) failure = co_await solve_relaxed();
  }
  co_return failure;
}

// Solves P(S), unless the run ends on the way.
core::Task<SignSearch::Failure> SignSearch::solve_relaxed() {
  const Ending outside = co_await feasibility_.enter(domain_);
  if (outside == Status::iteration_limit) ending_ = outside;
  if (outside) co_return "no point is found on the chosen sides";
  if (!first_inside_) first_inside_ = point_;

  descent_.resume();
  // An equality with a multiplier is on its way to being met, and its side is right.
  const Descent::Test is_solved = [this](const core::FirstOrderError& error) {
    const core::Tolerances& tolerances = context_.monitor.tolerances();
    const int equality = most_violated();
    return error.residual <= tolerances.residual && error.gap <= tolerances.gap && equality != 0 &&
           descent_.multipliers().of(equality) == 0;
  };
  for (int count = 0; count <= context_.settings.iteration_limit / iteration_divisor; ++count) {
    const Descent::Progress progress = co_await descent_.step(domain_, is_solved);
    if (progress.ending != Status::stalled) ending_ = progress.ending;
    if (progress.ending || progress.is_solved) co_return nullptr;
    if (most_violated() != 0 && has_run_away(context_, first_inside_->x, point_.x)) break;
  }
  co_return "f goes on falling on the chosen sides";
}

// Moves to y, where the segment from the point to `inside` meets the equality: regula falsi and bisection in
// turn. If y is off another equality, which curves, phase 1 brings it back.
core::Task<SignSearch::Failure> SignSearch::return_to_equality(int equality, core::Sample inside) {
  constexpr int most_trials = 100;
  core::Sample outside = point_;
  core::Sample middle(context_.problem);
  if (domain_.excess(outside, equality) <= 0) inside = outside;
  for (int trial = 0; trial < most_trials && met_.excess(inside, equality) > 0; ++trial) {
    const double secant = inside.values[equality] / (inside.values[equality] - outside.values[equality]);
    const double theta = trial % 2 == 0 ? secant : 0.5;
    for (int variable = 0; variable < context_.problem.variables; ++variable) {
      middle.x[variable] = inside.x[variable] + theta * (outside.x[variable] - inside.x[variable]);
    }
    middle.forget();
    const bool is_defined = co_await context_.channel.evaluate(middle, equality);
    if (!is_defined) co_return "the segment between two solutions is undefined";
    std::swap(domain_.excess(middle, equality) <= 0 ? inside : outside, middle);
  }
  bool is_reached = co_await context_.channel.evaluate(inside);
  is_reached = is_reached && context_.monitor.holds_inequalities(inside);
  if (is_reached) is_reached = co_await iteration_.jump_to(inside);
  co_return is_reached ? nullptr : "the segment between two solutions breaks an inequality";
}

// Without a multiplier to go by, the side on which the start lies.
void SignSearch::choose_first_signs() {
  for (int equality = context_.problem.inequalities + 1; equality < context_.problem.functions();
       ++equality) {
    if (context_.channel.is_linear(equality)) continue;
    const double multiplier = known_multiplier(context_, equality);
    set_sign(equality, (multiplier != 0 ? multiplier > 0 : point_.values[equality] <= 0) ? 1 : -1);
  }
}

void SignSearch::set_sign(int equality, int sign) {
  signs_[equality] = sign;
  domain_.lower[equality] = sign > 0 ? -linalg::infinity : met_.lower[equality];
  domain_.upper[equality] = sign > 0 ? met_.upper[equality] : linalg::infinity;
}

// A tie shows that P(S) has a solution on the equality, so holding it there costs nothing. Left one-sided it
// would drift off again along the directions in which f is flat, and the same tie would come round.
void SignSearch::pin(int equality) {
  signs_[equality] = 0;
  domain_.is_pinned[equality] = 1;
  domain_.upper[equality] = context_.monitor.equality_tolerance(equality);
  domain_.lower[equality] = -domain_.upper[equality];
}

// Zero if every equality that has a side is met.
int SignSearch::most_violated() const {
  int worst = 0;
  double largest = 0;
  for (int function = 1; function < context_.problem.functions(); ++function) {
    if (signs_[function] == 0 ||
        std::abs(point_.values[function]) <= std::max(largest, context_.monitor.equality_tolerance(function)))
      continue;
    worst = function;
    largest = std::abs(point_.values[function]);
  }
  return worst;
}

}  // namespace

core::Task<Ending> search_signs(Iteration& iteration) {
  SignSearch search(iteration);
  co_return co_await search.run();
}

}  // namespace n4mcl::linearised
