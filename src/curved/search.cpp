#include "curved/search.hpp"

namespace n4mcl::curved {
namespace {

using core::Task;

// Shares of the merit's slope; an exact quadratic model gives a half. A fall of the first is accepted
// (Armijo's test), and one of the second, if predicted, is worth a second-order correction.
constexpr double sufficient_share = 1e-4;
constexpr double correctable_share = 0.05;

// A shortened step, as a share of the rejected one.
constexpr double shortest_share = 0.2;
constexpr double longest_share = 0.5;
constexpr double undefined_share = 0.5;
constexpr double undefined_again_share = 0.3;
constexpr double redrawn_share = 0.9;  // Only rounding spoilt it, and any other point has the same chance.

// A trial may end this many times as far from the constraints as the iterate is, or as the step is long.
constexpr double runaway_factor = 2;

// A rejected trial damps the Hessian by how far it fell short, counted up to this many times the merit's
// slope.
constexpr double greatest_shortfall = 5;

constexpr int most_corrections = 3;  // Each costs a call, and must halve the violation.
constexpr int most_replans = 2;      // When recentring does not settle, before a trial is made anyway.
constexpr int most_trials = 60;      // Halving a step this often takes it below rounding.
// An inequality that leaves no interior is conceded after so many misses. Those of rounding alone get more
// chances.
constexpr int most_misses_without_interior = 6;
constexpr int most_rounded_trials = 24;

// A step whose gain is below the errors of the values may still lower the residual. It gets a few trials, and
// fewer if the iterate passes already.
constexpr int most_hidden_trials = 6;
constexpr int most_hidden_trials_when_converged = 2;

// A fall within so many times the merit's rounding error, and its noise, proves nothing.
constexpr double rounding_levels = 10;
constexpr double noise_levels = 2;

// Within the steps of the last differences, and with no more than so many negligible gains to go, the models
// know the gradients as well as new differences would.
constexpr double carried_gains = 10;

// In scales. A longer step may miss its linearisation for honest reasons. Differences are suspected sooner.
constexpr double longest_surprise = 1e-3;
constexpr double longest_surprise_by_differences = 0.1;

// A variable goes onto a bound from no farther than this share of the step.
constexpr double longest_snap = 1e-6;

// Over a longer move, in scales, the change of f may have nothing to do with the curvature at the iterate.
constexpr double local_move = 0.05;
// Over a shorter one, later in a run, it may be all noise.
constexpr double least_bending_move = 1e-4;

// Recentring and margins keep a step a little off the edge of the trust region.
constexpr double edge_share = 0.75;

// Near zero, a variable is resolved as if it were this share of its scale.
constexpr double least_magnitude = 1e-3;

}  // namespace

Search::Search(core::Context& context, const core::Sample& iterate, Models& models,
               const Violation& violation, Planner& planner)
    : context_(context),
      iterate_(iterate),
      models_(models),
      violation_(violation),
      planner_(planner),
      merit_(models, violation),
      trial_(context.problem),
      move_(context.problem.variables),
      rejected_(context.problem.variables),
      surprise_(models) {}

bool Search::plan(bool may_steer) {
  limits_.relaxation = 1;
  limits_.may_steer = may_steer;
  trials_ = corrections_ = misses_without_interior_ = 0;
  was_shortened_ = awaits_gradients_ = false;
  hidden_trials_ = 0;
  surprise_.clear();
  return replan();
}

void Search::reopen(double radius) {
  region_.reset(radius);
  planner_.lagrangian().forget_rejections();
}

bool Search::is_cut_short() const {
  return linalg::largest_magnitude(planner_.first_step().move) >= edge_share * region_.radius();
}

Task<bool> Search::follow_plan() {
  bool was_undefined = false;
  if (!recentre()) co_return false;
  while (place_trial(planner_.step().move) && !is_pointless()) {
    const double size = linalg::largest_magnitude(move_);
    bool is_defined = co_await context_.channel.evaluate(trial_);
    const Outcome outcome = is_defined ? judge(merit_.slope()) : Outcome{};
    if (outcome.is_good) {
      context_.monitor.offer(trial_);
      if (carries_gradients()) {
        models_.predict_gradients(move_, gradients());
      } else {
        is_defined = co_await context_.channel.differentiate(trial_, gradients());
      }
      if (is_defined) {
        note_stride(outcome);
        region_.follow(move_, outcome.fall, merit_, trials_, was_shortened_);
        heeds_surprise_ = true;
        co_return true;
      }
    }
    if (!is_defined) {
      log_trial("undefined");
      if (!planner_.learn_from_failure(iterate_, trial_))
        shorten(std::exchange(was_undefined, true) ? undefined_again_share : undefined_share, size);
    } else if ((note_curvature() && context_.monitor.has_converged()) || is_surprised()) {
      co_return false;
    } else if (correct_second_order(outcome, merit_.slope())) {
      continue;
    } else {
      shorten(learn_from(outcome), size);
    }
    if (!replan() || !recentre()) co_return false;
  }
  co_return false;
}

Task<bool> Search::probe_objective(ConstSpan move, double least_fall) {
  if (!planner_.plan_along(iterate_, move)) co_return false;
  merit_.price(planner_);
  planner_.recentre();
  corrected_violation_ = linalg::infinity;
  while (place_trial(planner_.step().move)) {
    const bool is_defined = co_await context_.channel.evaluate(trial_);
    if (!is_defined) break;
    const Outcome outcome = judge(least_fall);
    if (outcome.is_good && std::max(outcome.fall, outcome.corrected_fall) > least_fall) {
      context_.monitor.offer(trial_);
      note_stride(outcome);
      region_.admit(move_);
      co_return co_await context_.channel.differentiate(trial_, gradients());
    }
    if (!trial_.has_objective() || outcome.corrected_fall <= least_fall ||
        !correct_second_order(outcome, least_fall))
      break;
  }
  co_return false;
}

bool Search::replan() {
  corrected_violation_ = linalg::infinity;
  limits_.radius = region_.radius();
  limits_.flattest = region_.flattest();
  limits_.is_concave = region_.is_concave();
  if (!planner_.plan(iterate_, limits_)) return false;
  merit_.price(planner_);
  return true;
}

// A step that does not settle on the models would fail on the simulator: it is made smoother, then shorter.
bool Search::recentre() {
  for (int replans = 0; !planner_.recentre() && replans < most_replans && planner_.aim() == Aim::optimality;
       ++replans) {
    if (planner_.lagrangian().stiffen()) {
      region_.reset(longest_share * linalg::largest_magnitude(planner_.first_step().move));
      limits_.relaxation *= longest_share;
    }
    if (!(region_.radius() > 0) || !replan()) return false;
  }
  return true;
}

// Limits::relaxation shrinks with the trust region, so that the shortened step still solves the QP.
void Search::shorten(double factor, double size) {
  region_.shrink_to(factor * (models_.is_large() ? std::min(size, region_.radius()) : size));
  if (planner_.aim() == Aim::optimality) limits_.relaxation *= factor;
  corrections_ = std::min(corrections_, most_corrections - 1);
  was_shortened_ = true;
}

// A variable that comes within the gradients' error of a bound goes onto it. False if the move is lost in the
// rounding of x.
bool Search::place_trial(ConstSpan move) {
  const core::Problem& problem = context_.problem;
  const double noise = std::min(longest_snap, models_.row_precision()) * linalg::largest_magnitude(move);
  bool moves = false;
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double from = iterate_.x[variable];
    const double scale = models_.scales()[variable];
    double& to = trial_.x[variable] = from + move[variable] * scale;
    if (move[variable] - noise <= (problem.lower[variable] - from) / scale) to = problem.lower[variable];
    if (move[variable] + noise >= (problem.upper[variable] - from) / scale) to = problem.upper[variable];
    move_[variable] = (to - from) / scale;
    moves = moves ||
            std::abs(to - from) > linalg::machine_epsilon * std::max(std::abs(from), least_magnitude * scale);
  }
  trial_.forget();
  ++trials_;
  return moves;
}

bool Search::is_pointless() {
  if (awaits_gradients_) return true;
  const double slope = merit_.slope();
  const bool is_cut_into_noise =
      was_shortened_ && hidden_trials_ == 0 && slope <= merit_.noise() && is_cut_short();
  if (is_cut_into_noise && context_.monitor.is_feasible(iterate_)) return true;
  if (slope <= merit_.rounding() + noise_levels * merit_.noise()) ++hidden_trials_;
  const int most_hidden =
      context_.monitor.has_converged() ? most_hidden_trials_when_converged : most_hidden_trials;
  return hidden_trials_ > most_hidden || trials_ > most_trials || slope < -rounding_levels * invisible_fall();
}

double Search::invisible_fall() const {
  return rounding_levels * merit_.rounding() + noise_levels * merit_.noise();
}

bool Search::carries_gradients() const {
  const core::DifferenceGradients* const differences = context_.channel.differences();
  if (differences == nullptr || !context_.monitor.is_stationary() || planner_.aim() != Aim::optimality)
    return false;
  return trial_.has_objective() == iterate_.has_objective() && differences->covers(trial_.x) &&
         planner_.gain() <= carried_gains * context_.monitor.negligible_gain(models_.objective());
}

bool Search::is_surprised() {
  surprise_.note(trial_, move_);
  if (!surprise_.persists() || context_.counts.iterations < ignores_surprises_until_) return false;
  const double longest =
      context_.channel.differences() != nullptr ? longest_surprise_by_differences : longest_surprise;
  return linalg::largest_magnitude(move_) < longest && std::exchange(heeds_surprise_, false);
}

Search::Outcome Search::judge(double slope) const {
  const bool holds = !violation_.breaks_a_held_inequality(trial_);
  const bool is_priced = trial_.has_objective() || !merit_.counts_objective();
  Outcome outcome{
      .holds = holds, .fall = is_priced ? merit_.fall(trial_) : 0, .corrected_fall = slope, .is_good = false};
  if (merit_.counts_objective() && is_priced) {
    outcome.corrected_fall =
        merit_.fall_if_corrected(trial_, planner_.step().row_multipliers(), limits_.relaxation);
  } else if (planner_.aim() != Aim::optimality) {
    outcome.corrected_fall = holds ? 0 : outcome.fall;
  }

  const double noise = invisible_fall();
  const bool falls = outcome.fall >= sufficient_share * slope || (slope <= noise && outcome.fall >= -noise);
  const bool must_not_rise = context_.problem.equalities == 0 && iterate_.has_objective() &&
                             trial_.has_objective() && context_.monitor.violation(iterate_) == 0;
  const bool rises = must_not_rise && trial_.values[core::objective] > iterate_.values[core::objective];
  outcome.is_good = holds && is_priced && falls && !rises && !runs_away();
  log_trial(outcome.is_good ? "accepted" : holds ? "no better" : "violates an inequality");
  return outcome;
}

// Whatever f gains, a step may not end farther from the constraints than its own length explains: there the
// merit can be unbounded.
bool Search::runs_away() const {
  if (context_.monitor.is_feasible(trial_)) return false;
  return violation_.worst(trial_) >
         runaway_factor * std::max(violation_.worst(iterate_), linalg::norm(move_));
}

// Recentres with the true values. False if that is not promising, or changes nothing.
bool Search::correct_second_order(const Outcome& outcome, double slope) {
  planner_.learn_from_rejection(trial_);
  is_rounded_out_ = false;
  if (!outcome.holds) concede_if_no_interior();
  const double violation = violation_.worst(trial_);
  const bool is_curvature = violation < linalg::norm(move_) + violation_.worst(iterate_);
  const bool converges = corrections_ < most_corrections && violation < corrected_violation_ / 2;
  if (!is_curvature || !converges || !(outcome.corrected_fall > correctable_share * slope)) return false;
  ++corrections_;
  if (violation > 0) corrected_violation_ = violation;
  linalg::copy(planner_.step().move, rejected_);
  return planner_.recentre() && !std::equal(rejected_.begin(), rejected_.end(), planner_.step().move.begin());
}

// Returns the share of the step at which the parabola through the fall has its least value.
double Search::learn_from(const Outcome& outcome) {
  if (is_rounded_out_ && outcome.corrected_fall > 0) return redrawn_share;
  const double slope = merit_.slope();
  const double fall = outcome.holds ? outcome.fall : outcome.corrected_fall;
  if (planner_.aim() != Aim::optimality) limits_.may_steer = false;
  if (!(slope > 0) || !(fall < slope / 2)) return longest_share;
  if (merit_.counts_objective()) {
    planner_.lagrangian().damp(std::min(slope / 2 - fall, greatest_shortfall * slope),
                               linalg::dot(move_, move_));
  }
  return std::clamp(slope / 2 / (slope - fall), shortest_share, longest_share);
}

void Search::concede_if_no_interior() {
  const int inequalities = context_.problem.inequalities;
  for (int inequality = 0; inequality < inequalities; ++inequality) {
    if (trial_.values[inequality + 1] > 0 && !planner_.is_implicit_equality(inequality)) return;
  }
  is_rounded_out_ = true;
  for (int inequality = 0; inequality < inequalities; ++inequality) {
    const double of_step = linalg::machine_epsilon * models_.slope(inequality) * linalg::norm(move_);
    if (trial_.values[inequality + 1] >
        rounding_levels * (models_.rounding(inequality) + rounding_levels * of_step))
      is_rounded_out_ = false;
  }
  if (++misses_without_interior_ < (is_rounded_out_ ? most_rounded_trials : most_misses_without_interior))
    return;
  // Near the apex of a cone a forward difference is mostly truncation error, and can
  // close an interior that is there. So central ones are asked for first.
  awaits_gradients_ = context_.channel.differences() != nullptr && context_.channel.sharpen_gradients();
  if (awaits_gradients_) return;
  for (int inequality = 0; inequality < inequalities; ++inequality) {
    if (planner_.is_implicit_equality(inequality)) context_.monitor.concede(inequality + 1);
  }
}

void Search::note_stride(const Outcome& outcome) {
  const bool is_elastic = planner_.aim() != Aim::optimality;
  const bool leaves_a_violation =
      (is_elastic || limits_.relaxation < 1) && !context_.monitor.is_feasible(trial_);
  const double negligible = context_.monitor.negligible_gain(models_.objective());
  stride_ = {.length = linalg::largest_magnitude(move_),
             .radius = region_.radius(),
             .is_visible = outcome.fall > invisible_fall(),
             .is_slight = !is_elastic && is_cut_short() && outcome.fall < negligible,
             .is_elastic = is_elastic,
             .is_restoration = planner_.aim() == Aim::feasibility,
             .is_cut_short = is_cut_short() && !region_.follows_a_rejection(),
             .violation_before = leaves_a_violation ? violation_.total(iterate_) : 0,
             .violation_after = leaves_a_violation ? violation_.total(trial_) : 0};
}

// A gradient is small or large only beside the objective's curvature, of which the first trials give the
// first sight. Returns whether this one did.
bool Search::note_curvature() {
  if (!trial_.has_objective() || !iterate_.has_objective()) return false;
  if (context_.counts.iterations > 0 && linalg::largest_magnitude(move_) < least_bending_move) return false;
  if (linalg::largest_magnitude(move_) > local_move) return false;
  const double bending =
      models_.objective_at(trial_) - models_.objective() - linalg::dot(models_.gradient(), move_);
  context_.monitor.reassess(2 * std::abs(bending) / linalg::dot(move_, move_));
  return true;
}

void Search::log_trial(const char* verdict) const {
  if (!context_.log.shows(core::Detail::steps)) return;
  context_.log.line(core::Detail::steps, "        trial %d: step %.2e in a trust region of %.2e, %s", trials_,
                    linalg::largest_magnitude(move_), region_.radius(), verdict);
}

}  // namespace n4mcl::curved
