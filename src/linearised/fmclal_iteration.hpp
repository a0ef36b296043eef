// FMCLAL: one iteration of the linearised method of centres (IV.I.1), the same in both phases. The caller
// aims the distance, solves step 0's program, and asks for the move to the centre of the slice.
#pragma once

#include "linearised/correction.hpp"
#include "linearised/fmclca_added_cut.hpp"
#include "linearised/fmclrl_line_search.hpp"

namespace n4mcl::linearised {

class Iteration {
 public:
  struct Move {
    bool is_made = false;
    bool is_cramped = false;  // By the move limits.
    double distance = 0;      // The F-distance of the new point.
  };

  Iteration(const core::Context& context, core::Sample& point, core::Gradients& gradients);

  // The recentring steps, from step 0's program if that was solved, then the move. The limits follow it, or
  // shrink if there is none.
  core::Task<Move> advance(MoveLimits& limits, bool is_linearised);
  // An iteration that ends on a given sample, evaluated in full, which must keep the promises. False if its
  // gradients are undefined or no iteration is left.
  core::Task<bool> jump_to(const core::Sample& sample);
  // Takes the gradients again if they can be had more precisely.
  core::Task<bool> sharpen();
  // Measures the noise, and takes the gradients again if it calls for other steps. False if it was known
  // already.
  core::Task<bool> review_noise();

  const core::Context& context() const { return context_; }
  const core::Sample& point() const { return point_; }
  const core::Gradients& gradients() const { return gradients_; }
  Distance& distance() { return distance_; }
  CentreProgram& program() { return program_; }
  core::FrameStack& frames() const { return context_.frames(); }

 private:
  core::Task<double> recentre();
  void list_suspects();
  void log_step(double best) const;
  core::Task<bool> settle_on_successor();
  core::Task<bool> swap_in_successor();

  const core::Context& context_;
  core::Sample& point_;
  core::Gradients& gradients_;
  Distance distance_;
  CentreProgram program_;
  LineSearch search_;
  AddedCut cut_;
  Correction correction_;
  int most_cuts_;
  int cuts_ = 0;  // Of this iteration.
  std::vector<int> suspects_;
  core::Sample successor_;
  core::Gradients spare_gradients_;
};

}  // namespace n4mcl::linearised
