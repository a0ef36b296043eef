// FMCLRL: the double search on the segment from x to z (IV.I.2.2), for omega, where it leaves the slice, and
// for y, where the F-distance is greatest. The terms that are likely to bind are asked for one at a time, in
// their rank, so that each later one is simulated only on what is left of the segment.
#pragma once

#include "linearised/fmclfd_distance.hpp"
#include "linearised/profile.hpp"

namespace n4mcl::linearised {

class LineSearch {
 public:
  static constexpr int none = -1;

  LineSearch(const core::Context& context, const core::Sample& point, const core::Gradients& gradients,
             const Distance& distance);

  // `suspects` are the terms to ask for singly, as indices into the distance's terms, in order.
  void begin(core::ConstSpan end, std::span<const int> suspects);
  core::Task<> find_boundary();
  // The F-distance at y, or zero if no point of the segment seems to beat `rival`.
  core::Task<double> find_centre(double rival);

  // The term that ends the slice at omega, or none if z is in the slice or the simulator ended the segment.
  int binding() const { return binding_; }
  core::Sample& boundary() { return boundary_; }
  double boundary_theta() const { return omega_; }
  // Evaluated in full.
  core::Sample& centre() { return centre_; }

  core::FrameStack& frames() const { return context_.frames(); }

 private:
  void place(core::Sample& sample, double theta) const;
  core::Task<bool> probe(core::Sample& sample, double theta, int term);
  core::Task<> find_root(int term, double outside);
  core::Task<double> measure_centre(double theta);
  double slack(const core::Sample& sample, int term) const;
  double predicted_distance(double theta) const;
  double predicted_centre() const;

  const core::Context& context_;
  const core::Sample& point_;
  const core::Gradients& gradients_;
  const Distance& distance_;
  core::Vector end_;
  core::Vector step_;
  std::vector<int> suspects_;
  std::vector<Profile> profiles_;  // One a term.
  core::Sample boundary_;
  core::Sample centre_;
  core::Sample trial_;
  double omega_ = 0;
  double reach_ = 0;  // y lies before this.
  int binding_ = none;
};

}  // namespace n4mcl::linearised
