#include "core/differences/leaning.hpp"

namespace n4mcl::core {
namespace {

// Where the feasible set is too thin or too curved for a step, it is shortened by this factor, so many times.
constexpr double retreat = 1.0 / 30;
constexpr int most_retreats = 3;

}  // namespace

Task<bool> Leaning::differentiate(Request request) {
  length_ = request.length;
  for (int retreats = 0; retreats <= most_retreats; ++retreats, length_ *= retreat) {
    const std::optional<InwardCone> cone =
        inward_cone(simulator_.problem(), request.sample, request.gradients, request.sizes, 2 * length_);
    if (!cone) continue;
    const bool is_defined = co_await differentiate_in(*cone, request);
    if (is_defined) co_return true;
  }
  simulator_.findings().note({Failure::Cause::no_differences, {objective, request.variables.front()}});
  co_return false;
}

// The slope along axis + radius e_j, less that along the axis, is radius times the slope along e_j.
Task<bool> Leaning::differentiate_in(const InwardCone& cone, const Request& request) {
  tilt_ = cone.radius;
  direction_ = cone.axis;
  for (int variable = 0; variable < linalg::length(direction_); ++variable)
    direction_[variable] *= request.sizes[variable];
  slope_ = error_ = 0;
  if (linalg::largest_magnitude(direction_) > 0) {
    const bool is_defined = co_await measure(request);
    if (!is_defined) co_return false;
  }
  const double axis_slope = slope_;
  const double axis_error = error_;
  slopes_.clear();
  errors_.clear();
  Announcement announcement(simulator_.lookahead(), request.sample.x);
  if (announcement.is_wanted()) announce_tilts(request, announcement);
  for (const int variable : request.variables) {
    const double move = tilt_ * request.sizes[variable];
    const double on_axis = std::exchange(direction_[variable], direction_[variable] + move);
    const bool is_defined = co_await measure(request);
    if (!is_defined) co_return false;
    direction_[variable] = on_axis;
    slopes_.push_back((slope_ - axis_slope) / move);
    errors_.push_back((error_ + axis_error) / move);
  }
  co_return true;
}

void Leaning::announce_tilts(const Request& request, Announcement& announcement) {
  for (const int variable : request.variables) {
    const double on_axis =
        std::exchange(direction_[variable], direction_[variable] + tilt_ * request.sizes[variable]);
    announce_slopes(simulator_.problem(), {request.sample, direction_, {objective, objective}}, length_,
                    ladder_ != nullptr ? Stencil::central : request.stencil, announcement);
    direction_[variable] = on_axis;
  }
}

Task<bool> Leaning::measure(const Request& request) {
  const Line line{request.sample, direction_, {objective, objective}};
  if (ladder_ == nullptr)
    co_return co_await measure_slopes(simulator_, line, length_, request.stencil, probe_, {&slope_, 1});
  const bool is_defined =
      co_await ladder_->climb(line, length_, length_, {&request.objective_size, 1}, Effort::quick);
  slope_ = ladder_->slopes()[objective];
  error_ = ladder_->errors()[objective];
  co_return is_defined;
}

}  // namespace n4mcl::core
