// Steps along curved constraints that must be kept without a margin: pinned equalities, and inequalities
// that leave no interior. No segment stays on them, so there is no line to search: z itself is brought back
// to them by second-order corrections, and tried.
#pragma once

#include "linearised/centre_program.hpp"

namespace n4mcl::linearised {

class Correction {
 public:
  Correction(const core::Context& context, const Distance& distance, CentreProgram& program)
      : context_(context), distance_(distance), program_(program) {}

  // True from the first z that leaves such a constraint. The sample is work space.
  core::Task<bool> is_needed(core::Sample& sample);
  bool is_in_use() const { return is_needed_; }
  // Leaves the corrected z in the sample, and returns its F-distance.
  core::Task<double> correct(core::Sample& sample);

  core::FrameStack& frames() const { return context_.frames(); }

 private:
  bool may_curve(const Term& term) const;
  double drift(const core::Sample& sample) const;
  core::Task<bool> evaluate_centre(core::Sample& sample);

  const core::Context& context_;
  const Distance& distance_;
  CentreProgram& program_;
  bool is_needed_ = false;
};

}  // namespace n4mcl::linearised
