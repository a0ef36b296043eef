#include "curved/progress.hpp"

#include <algorithm>
#include <utility>

namespace n4mcl::curved {
namespace {

// A step is slow if it leaves this share of the violation. The objective loses its say after one such step
// among conflicting constraints, or after a few among consistent ones.
constexpr double slow_share = 0.9;

// A step of restoration is spent if it removes less than this share of the violation. While the falls grow by
// the second factor, as when a trust region opens again, the share is for each scale of that region.
constexpr double spent_share = 1e-4;
constexpr double quickening = 2;

// The number of steps in a row that make a trend.
constexpr int trend = 5;

}  // namespace

void Progress::record(const Stride& stride) {
  tried_.reset();
  has_moved_ = has_moved_ || stride.length > real_move;
  const bool lengthens = stride.length >= quickening * std::exchange(last_length_, stride.length);
  const bool creeps = stride.is_slight && !lengthens;
  idle_steps_ = stride.is_visible && !creeps ? 0 : idle_steps_ + 1;

  const bool is_slow = stride.violation_after > slow_share * stride.violation_before;
  slow_steps_ = is_slow ? slow_steps_ + 1 : 0;
  needs_restoration_ = is_slow && (stride.is_elastic || slow_steps_ >= trend);

  const double fall = stride.violation_before - stride.violation_after;
  const bool quickens = fall > quickening * std::abs(std::exchange(last_fall_, fall));
  const double least_fall =
      spent_share * stride.violation_before * (quickens ? std::min(1.0, stride.radius) : 1);
  const bool is_spent = stride.is_restoration && !stride.is_cut_short && fall < least_fall;
  spent_steps_ = is_spent ? spent_steps_ + 1 : 0;
}

bool Progress::is_restoration_spent() const { return spent_steps_ >= trend; }

bool Progress::is_idle() const { return idle_steps_ > trend; }

bool Progress::may_try(Remedy remedy) {
  const bool is_new = !tried_[static_cast<int>(remedy)];
  tried_.set(static_cast<int>(remedy));
  return is_new;
}

bool Progress::may_start_afresh() { return std::exchange(has_moved_, false); }

}  // namespace n4mcl::curved
