// What the method tries when it has no new iterate, cheapest first.
#include "curved/method.hpp"

namespace n4mcl::curved {
namespace {

using core::NoiseNews;
using core::Task;

// The method goes on in the first radius once it has found that its gradients were noise, and in the second
// after any other remedy.
constexpr double denoised_radius = 0.3;
constexpr double fresh_radius = 1e-2;

// A surprise that noise does not explain comes from a pole or a kink, which the next few searches will meet
// too.
constexpr int iterations_ignoring_surprises = 5;

}  // namespace

// Returns whether to go on.
Task<bool> Method::recover(Standing standing) {
  if (standing == Standing::awaits_gradients) {
    context_.channel.sharpen_gradients();
    co_await differentiate_again();
    co_return true;
  }
  if (standing == Standing::awaits_noise) {
    co_await review_noise(0);
    co_return true;
  }
  if (standing != Standing::unplanned && context_.monitor.has_converged()) {
    if (!is_doubtful_) co_return false;
    co_return co_await sharpen_gradients();
  }

  const bool is_explained =
      co_await explain_failed_search(standing == Standing::unfinished && search_.surprise().was_repeated());
  if (is_explained) co_return true;

  // With clean values, rounding may explain the stall while the models still know the curvature.
  const core::NoiseWatch* const watch = context_.channel.watch();
  const bool is_clean = watch == nullptr || watch->resolution().noise() == 0;
  if (is_clean && standing == Standing::unfinished && context_.monitor.passes_as_a_stall()) co_return false;

  // Curvature learnt far away, or from noise, can be what stalls a run.
  if (standing == Standing::least_violation || !progress_.may_start_afresh()) co_return false;
  context_.log.line(core::Detail::steps, "        no progress: the curvature is forgotten");
  start_afresh(fresh_radius);
  co_return true;
}

// By noise, by rough differences, or by a search that gave up too soon.
Task<bool> Method::explain_failed_search(bool was_surprised) {
  const core::NoiseWatch* const watch = context_.channel.watch();
  const bool is_stale = watch != nullptr && !watch->is_current(iterate_);
  const bool is_idle = progress_.is_idle() && context_.channel.differences() != nullptr;
  if ((was_surprised || is_stale || is_idle) && progress_.may_try(Remedy::noise)) {
    const bool has_news =
        co_await review_noise(progress_.is_idle() ? linalg::infinity : search_.surprise().length());
    if (has_news) co_return true;
  }
  if (was_surprised) search_.ignore_surprises(iterations_ignoring_surprises);
  if (is_doubtful_ || !was_surprised || !progress_.may_try(Remedy::shorter_steps)) {
    const bool is_sharper = co_await sharpen_gradients();
    co_return is_sharper || (was_surprised && progress_.may_try(Remedy::shorter_steps));
  }
  co_return true;
}

// Over a line of at least this length. Returns whether the noise has proved other than was thought.
Task<bool> Method::review_noise(double length) {
  const NoiseNews news = co_await context_.channel.suspect_noise().measure(iterate_, *gradients_, length);
  if (news == NoiseNews::much_larger && context_.channel.differences() != nullptr) {
    co_await differentiate_again();
    start_afresh(denoised_radius);
    co_return true;
  }
  centre_models();
  if (news == NoiseNews::none) co_return false;
  search_.reopen(std::max(search_.region().radius(), fresh_radius));
  progress_.restart();
  co_return true;
}

Task<bool> Method::sharpen_gradients() {
  if (!context_.channel.sharpen_gradients() || !progress_.may_try(Remedy::sharper_gradients)) co_return false;
  co_await differentiate_again();
  co_return true;
}

Task<> Method::differentiate_again() {
  const bool is_defined = co_await context_.channel.differentiate(iterate_, search_.gradients());
  if (is_defined) search_.exchange_gradients(gradients_);
  centre_models();
  search_.reopen(std::max(search_.region().radius(), fresh_radius));
  progress_.restart();
}

void Method::start_afresh(double radius) {
  models_.forget_curvature();
  planner_.forget_steps();
  search_.reopen(radius);
  progress_.restart();
}

}  // namespace n4mcl::curved
