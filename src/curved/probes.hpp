// Before MODE 1: one value in the directions that no step has explored, where the Hessian is only a guess.
#pragma once

#include "curved/search.hpp"

namespace n4mcl::curved {

class Probes {
 public:
  Probes(core::Context& context, const core::Sample& iterate, const Models& models, Planner& planner,
         Search& search);

  core::FrameStack& frames() { return context_.frames(); }

  // At a stationary point. Returns whether the search holds a new iterate.
  core::Task<bool> find_lower_point();

 private:
  // Each leaves its move, in scales, in move_.
  bool find_shallow_move(double gain);
  bool find_saddle_move();
  bool find_free_directions();
  bool is_at_a_vertex() const;
  bool binds(int index) const;

  core::Context& context_;
  const core::Problem& problem_;
  const core::Sample& iterate_;
  const Models& models_;
  Planner& planner_;
  Search& search_;
  Vector move_;
  Matrix projector_;  // On the unexplored directions that the active constraints allow.
  int free_dimension_ = 0;
};

}  // namespace n4mcl::curved
