// FMCLAL: one iteration of the linearised method of centres (IV.I.1), the same in both phases. The caller
// aims the distance, has it linearised, and asks for the move to the centre of the slice.
#pragma once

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

  // Step 0's linear program. False if it failed.
  bool linearise(const MoveLimits& limits) { return program_.solve(limits); }
  // The recentring steps, then the move; the limits follow it, or shrink if there is none.
  core::Task<Move> advance(MoveLimits& limits);
  // Makes a sample, evaluated in full, the current point. False if its gradients are undefined.
  core::Task<bool> jump_to(core::Sample& sample);
  // Takes the gradients again if they can be had more precisely.
  core::Task<bool> sharpen();

  const core::Context& context() const { return context_; }
  const core::Sample& point() const { return point_; }
  const core::Gradients& gradients() const { return gradients_; }
  Distance& distance() { return distance_; }
  CentreProgram& program() { return program_; }
  core::FrameStack& frames() const { return context_.frames(); }

 private:
  core::Task<double> recentre();
  void list_suspects();
  core::Task<bool> settle_on_successor();

  const core::Context& context_;
  core::Sample& point_;
  core::Gradients& gradients_;
  Distance distance_;
  CentreProgram program_;
  LineSearch search_;
  AddedCut cut_;
  int most_cuts_;
  std::vector<int> suspects_;
  core::Sample successor_;
  core::Gradients spare_gradients_;
};

}  // namespace n4mcl::linearised
