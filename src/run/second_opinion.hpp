// A bounded search for a feasible point, before the curved method gives up.
//
// A local minimum of the violation depends on the path to it and on how the constraints are weighed, and
// where a constraint has no gradient there may be no path at all. So the linearised method's first phase is
// tried from the start, and then the curved method from a few points scattered round the verdict's. All this
// is aside from the run: its points are trials, and no iterates.
#pragma once

#include "core/monitor.hpp"

namespace n4mcl::run {

class SecondOpinion {
 public:
  // `point` and `gradients` are work space. The first holds the feasible point if one is found.
  SecondOpinion(core::Context& context, core::Sample& point, core::Gradients& gradients);

  core::FrameStack& frames() { return context_.frames(); }

  core::Task<bool> seek_feasible_point(const core::Sample& start, const core::Sample& stuck);

 private:
  core::Task<bool> descend(bool begins_linearised);

  core::Context& context_;
  core::Sample& point_;
  core::Gradients& gradients_;
  core::Settings settings_;
  core::Log silence_{0};
  double violation_ = 0;  // Where the last descent ended.
};

}  // namespace n4mcl::run
