// The first phase of FMCLAL and of N4MCL1: iterations that leave f aside and lower the worst violation, until
// the point is in the domain. Inequalities that all hold are kept so.
#pragma once

#include <optional>

#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {

// Why a run ends, or nothing if it goes on.
using Ending = std::optional<core::Status>;

class Feasibility {
 public:
  explicit Feasibility(Iteration& iteration);

  // Where the constraints can be met only to the tolerance on equalities, the domain is widened to the point.
  core::Task<Ending> enter(Domain& domain);

  core::FrameStack& frames() const { return context_.frames(); }

 private:
  enum class Weights { normalising, plain };

  core::Task<Ending> settle(Domain& domain);
  core::Task<Ending> settle_from_nearby(Domain& domain);
  core::Task<Ending> lower_violation(const Domain& domain, Weights weights);
  void normalise(const Domain& domain);
  double worst_excess(const Domain& domain, const core::Sample& sample) const;
  bool tolerate(Domain& domain) const;
  core::Status judge_violation();

  Iteration& iteration_;
  const core::Context& context_;
  const core::Sample& point_;
  MoveLimits limits_;
  Vector weights_;  // One a function: what its excess is divided by.
};

}  // namespace n4mcl::linearised
