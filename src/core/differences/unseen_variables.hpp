// A variable that starts at zero may be in units so small that every step of a difference is lost in the
// noise. It then stays where it is, and passes the stopping test. Only a much longer move can tell.
#pragma once

#include "core/differences/noise_watch.hpp"

namespace n4mcl::core {

class UnseenVariables {
 public:
  // By the last differences that the watch has taken.
  UnseenVariables(Simulator& simulator, Scales& scales, const NoiseWatch& watch);

  FrameStack& frames() { return simulator_.frames(); }

  // Returns whether the scale of any proved far too small.
  Task<bool> widen_scales();

 private:
  bool is_suspect(int variable) const;
  bool place_probe(const std::vector<int>& group, double distance);
  bool read_probe(int variable);
  double length_shown(int variable) const;

  Simulator& simulator_;
  const Problem& problem_;
  Scales& scales_;
  const NoiseWatch& watch_;
  const Columns& columns_;
  const Sample& centre_;
  Vector sizes_;
  Vector function_sizes_;
  Sample probe_;
  std::vector<char> is_unseen_;  // One a variable.
};

}  // namespace n4mcl::core
