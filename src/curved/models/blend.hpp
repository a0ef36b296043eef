// A cleaner objective, where f and the equalities come from one integration and err together.
//
// On the equalities, f + b'h is f whatever the weights b. Those that cancel the common error make it a
// control variate: the models then learn, and the merit sees, gains far below the noise in f itself.
#pragma once

#include "core/differences/noise_watch.hpp"
#include "curved/storage.hpp"

namespace n4mcl::curved {

class Blend {
 public:
  explicit Blend(const core::Problem& problem) : problem_(problem) {}

  bool is_used() const { return !weights_.empty(); }
  // Of a constraint, numbered from 0.
  double operator[](int constraint) const { return is_used() ? weights_[constraint + 1] : 0; }
  double objective_at(const core::Sample& sample) const;
  // Its noise over that in f.
  double noise_share() const { return noise_share_; }

  // Takes new weights if they are much better. Returns whether it did.
  bool revise(const core::NoiseWatch& watch);

 private:
  const core::Problem& problem_;
  Vector weights_;  // One a function, or none.
  double noise_share_ = 1;
};

}  // namespace n4mcl::curved
