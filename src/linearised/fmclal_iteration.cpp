#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {
namespace {

using core::Detail;

// The linear program bounds the F-distance. A centre within this share of the bound is good enough.
constexpr double central_share = 0.8;
// The next move limits over this step. The box must hold the far side of the slice, twice as far as its
// centre, or no cut is made and the steps zigzag. A box too large for the cuts allowed is no better.
constexpr double usual_lead = 5;
constexpr double lead_when_short_of_cuts = 3;
constexpr double corrected_lead = 2;

// It takes more cuts than variables to enclose a slice. The cap bounds the work of one iteration.
int choose_most_cuts(const core::Context& context) {
  if (context.settings.most_cuts > 0) return context.settings.most_cuts;
  return std::min(10 + 2 * context.problem.variables, 50);
}

}  // namespace

Iteration::Iteration(const core::Context& context, core::Sample& point, core::Gradients& gradients)
    : context_(context),
      point_(point),
      gradients_(gradients),
      distance_(context, point, gradients),
      program_(context, point, gradients, distance_),
      search_(context, point, gradients, distance_),
      cut_(context, point, distance_),
      correction_(context, distance_, program_),
      most_cuts_(choose_most_cuts(context)),
      successor_(context.problem) {}

core::Task<Iteration::Move> Iteration::advance(MoveLimits& limits, bool is_linearised) {
  Move move;
  if (is_linearised) move.distance = co_await recentre();
  if (move.distance > 0) move.is_made = co_await settle_on_successor();
  if (!move.is_made) {
    limits.shrink();
    co_return Move{};
  }
  if (correction_.is_in_use()) {
    // Every variable needs room for the corrections, however little it has moved.
    limits.reset(corrected_lead * limits.radius());
  } else {
    move.is_cramped =
        limits.follow(successor_.x, point_.x, cuts_ < most_cuts_ ? usual_lead : lead_when_short_of_cuts);
  }
  co_await context_.monitor.accept(point_);
  co_return move;
}

// Steps 0, 1, ...: leaves the best centre in successor_, and returns its F-distance.
core::Task<double> Iteration::recentre() {
  const bool has_no_segment = co_await correction_.is_needed(successor_);
  if (has_no_segment) co_return co_await correction_.correct(successor_);

  double best = 0;
  for (cuts_ = 0; program_.value() > best; ++cuts_) {
    list_suspects();
    search_.begin(program_.centre(), suspects_);
    co_await search_.find_boundary();
    const double found = co_await search_.find_centre(best);
    if (found > best) {
      best = found;
      std::swap(successor_, search_.centre());
    }
    log_step(best);

    const bool is_central = best >= central_share * program_.value() || best >= distance_.enough();
    if (is_central || search_.binding() == LineSearch::none || cuts_ == most_cuts_) break;
    const bool is_cut = co_await cut_.add(search_.binding(), search_.boundary(), program_);
    if (!is_cut) break;
  }
  co_return best;
}

void Iteration::log_step(double best) const {
  if (!context_.log.shows(Detail::everything)) return;
  const int binding = search_.binding();
  const std::string end = binding == LineSearch::none
                              ? "no cut"
                              : core::format("function %d", distance_.terms()[binding].function);
  context_.log.line(Detail::everything,
                    "      step %2d: %3d rows, bound %8.2e, distance %8.2e, omega %8.2e, %s", cuts_,
                    program_.rows(), program_.value(), best, search_.boundary_theta(), end.c_str());
}

void Iteration::list_suspects() {
  suspects_.clear();
  for (int term = 0; term < linalg::length(distance_.terms()); ++term) {
    if (program_.has_row_for(term) && distance_.terms()[term].role != Term::Role::flat)
      suspects_.push_back(term);
  }
}

// A point with values may yet have no gradient, as a square root at zero. Then one nearer to x will do. On
// success successor_ holds the point that was left.
core::Task<bool> Iteration::settle_on_successor() {
  bool is_made = co_await swap_in_successor();
  for (const double retreat : {0.01, 0.1, 0.5}) {
    if (is_made) break;
    for (int variable = 0; variable < context_.problem.variables; ++variable) {
      successor_.x[variable] += retreat * (point_.x[variable] - successor_.x[variable]);
    }
    successor_.forget();
    const bool is_defined = co_await context_.channel.evaluate(successor_);
    if (is_defined && distance_.at(successor_) > 0) is_made = co_await swap_in_successor();
  }
  co_return is_made;
}

core::Task<bool> Iteration::swap_in_successor() {
  const bool is_defined = co_await context_.channel.differentiate(successor_, spare_gradients_);
  if (!is_defined) co_return false;
  std::swap(gradients_, spare_gradients_);
  std::swap(point_, successor_);
  co_return true;
}

core::Task<bool> Iteration::jump_to(const core::Sample& sample) {
  if (context_.monitor.is_out_of_iterations()) co_return false;
  successor_ = sample;
  const bool is_made = co_await swap_in_successor();
  if (is_made) co_await context_.monitor.accept(point_);
  co_return is_made;
}

core::Task<bool> Iteration::review_noise() {
  core::NoiseWatch& watch = context_.channel.suspect_noise();
  const bool was_current = watch.is_current(point_);
  const core::NoiseNews news = co_await watch.measure(point_, gradients_);
  if (news == core::NoiseNews::much_larger && context_.channel.differences() != nullptr) {
    successor_ = point_;
    co_await swap_in_successor();
  }
  co_return news != core::NoiseNews::none || !was_current;
}

core::Task<bool> Iteration::sharpen() {
  if (!context_.channel.sharpen_gradients()) co_return false;
  successor_ = point_;
  co_await swap_in_successor();
  co_return true;
}

}  // namespace n4mcl::linearised
