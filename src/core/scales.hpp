// The one owner of the variables' scales: the units in which steps, slopes and differences are measured.
//
// A start says little of a variable's size, and a start at zero nothing. So the first guess, max(1, |start|)
// within the width of the bounds, is corrected by the first gradients, and then follows the run both ways.
#pragma once

#include <optional>

#include "core/start_lengths.hpp"

namespace n4mcl::core {

class Scales {
 public:
  explicit Scales(const Problem& problem);

  ConstSpan all() const { return scales_; }
  // What a difference is a share of at x: the larger of its extent and the variable's scale, or the width of
  // its bounds if that is less. It is zero if the bounds leave no room for a difference.
  double size(int variable, double x) const;
  Vector sizes(ConstSpan x) const;
  // |x|, or its distance from an offset if that is less.
  double extent(int variable, double x) const {
    return std::min(std::abs(x), std::abs(x - origins_[variable]));
  }

  // From the start and its gradients.
  void correct(const Sample& start, const Gradients& gradients, Errors errors);
  // At a new iterate: takes back what the start said wrongly, because functions were near zero there.
  void reconsider(const Sample& sample, const Gradients& gradients);
  // At a new iterate, given the objective's second derivative in each variable, in the present scales, and
  // the size of the objective.
  void follow(ConstSpan x, ConstSpan curvatures, double objective_size);
  // A move this long, in scales, was needed to show a fall of f.
  void widen(int variable, double move);

 private:
  double width(int variable) const;
  double narrowed(int variable, const Lengths& lengths) const;
  double guess(int variable) const;
  void move_origins(ConstSpan x, ConstSpan curvatures, double objective_size);
  double wanted(int variable, double x, double curvature, double objective_size) const;

  const Problem& problem_;
  linalg::SmallVector<double> scales_;
  // What each scale returns to when its variable is near zero and nothing speaks against it.
  linalg::SmallVector<double> typical_;
  // Zero, or the offset of a variable whose size is stated or has proved far below its magnitude.
  linalg::SmallVector<double> origins_;
  std::optional<StartLengths> start_lengths_;  // Kept if they made some scale smaller.
};

}  // namespace n4mcl::core
