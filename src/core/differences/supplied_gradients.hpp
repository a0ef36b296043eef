// The gradients that a simulator supplies although others are by differences. At a probe those functions are
// not simulated, but continued along their tangents.
#pragma once

#include "core/simulator.hpp"

namespace n4mcl::core {

class SuppliedGradients {
 public:
  explicit SuppliedGradients(Simulator& simulator);

  FrameStack& frames() { return simulator_.frames(); }

  // Asks for them, unless they are those of this point already. False if it is undefined.
  Task<bool> ask(const Sample& sample);
  // One a function: whether probes round this point do without it. Empty if none does.
  std::span<const char> spared(const Sample& sample) const {
    return sample.x == point_ ? spared_ : std::span<const char>();
  }
  // Gives the spared functions their values at a probe.
  void continue_to(const Sample& sample, Sample& probe) const;
  // Puts the supplied rows in place of those by differences.
  void overrule(const Sample& sample, Gradients& gradients) const;

 private:
  Simulator& simulator_;
  const Problem& problem_;
  Vector point_;
  Gradients gradients_;
  std::vector<char> spared_;
};

}  // namespace n4mcl::core
