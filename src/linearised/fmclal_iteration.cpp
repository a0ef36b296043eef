#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {
namespace {

using core::Detail;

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
      most_cuts_(choose_most_cuts(context)),
      successor_(context.problem) {}

core::Task<Iteration::Move> Iteration::advance(MoveLimits& limits) {
  const double found = co_await recentre();
  bool is_made = false;
  if (found > 0) is_made = co_await settle_on_successor();
  if (!is_made) {
    limits.shrink();
    co_return Move{};
  }
  const Move move{true, limits.follow(successor_.x, point_.x), found};
  co_await context_.monitor.accept(point_);
  co_return move;
}

// Steps 0, 1, ...: leaves the best centre in successor_, and returns its F-distance.
core::Task<double> Iteration::recentre() {
  double best = 0;
  for (int step = 0; program_.value() > best; ++step) {
    list_suspects();
    search_.begin(program_.centre(), suspects_);
    co_await search_.find_boundary();
    const double found = co_await search_.find_centre(best);
    if (found > best) {
      best = found;
      std::swap(successor_, search_.centre());
    }
    const int binding = search_.binding();
    context_.log.line(Detail::everything,
                      "      step %2d: %3d rows, mu %9.2e, omega at %8.2e on function %d, distance %9.2e",
                      step, program_.rows(), program_.value(), search_.boundary_theta(),
                      binding == LineSearch::none ? -1 : distance_.terms()[binding].function, best);
    const bool is_central = best >= 0.4 * program_.value() || best >= distance_.enough();
    if (is_central || binding == LineSearch::none || step == most_cuts_) break;
    const bool is_cut = co_await cut_.add(binding, search_.boundary(), program_);
    if (!is_cut) break;
  }
  co_return best;
}

void Iteration::list_suspects() {
  suspects_.clear();
  for (int term = 0; term < linalg::length(distance_.terms()); ++term) {
    if (program_.has_row_for(term) && distance_.terms()[term].role != Term::Role::flat)
      suspects_.push_back(term);
  }
}

// A point with values may yet have no gradient, as a square root at zero. Then one nearer to x will do.
core::Task<bool> Iteration::settle_on_successor() {
  bool is_made = co_await jump_to(successor_);
  for (const double retreat : {0.01, 0.1, 0.5}) {
    if (is_made) break;
    for (int variable = 0; variable < context_.problem.variables; ++variable) {
      successor_.x[variable] += retreat * (point_.x[variable] - successor_.x[variable]);
    }
    successor_.forget();
    const bool is_defined = co_await context_.channel.evaluate(successor_);
    if (is_defined && distance_.at(successor_) > 0) is_made = co_await jump_to(successor_);
  }
  co_return is_made;
}

core::Task<bool> Iteration::jump_to(core::Sample& sample) {
  const bool is_defined = co_await context_.channel.differentiate(sample, spare_gradients_);
  if (!is_defined) co_return false;
  std::swap(gradients_, spare_gradients_);
  std::swap(point_, sample);
  co_return true;
}

core::Task<bool> Iteration::sharpen() {
  if (!context_.channel.sharpen_gradients()) co_return false;
  successor_ = point_;
  co_await jump_to(successor_);
  co_return true;
}

}  // namespace n4mcl::linearised
