// FMCLCA: an additional linearisation (IV.I.1, step h), taken where the segment left the slice.
#pragma once

#include "linearised/centre_program.hpp"

namespace n4mcl::linearised {

class AddedCut {
 public:
  AddedCut(const core::Context& context, const core::Sample& point, const Distance& distance)
      : context_(context), point_(point), distance_(distance), gradient_(context.problem.variables) {}

  // Linearises the term at the sample, and has the program solved again. False if that moves nothing.
  core::Task<bool> add(int term, core::Sample& sample, CentreProgram& program);

  core::FrameStack& frames() const { return context_.frames(); }

 private:
  const core::Context& context_;
  const core::Sample& point_;
  const Distance& distance_;
  Vector gradient_;
};

}  // namespace n4mcl::linearised
