// The variables on which each function depends, in the order in which the simulator writes their derivatives.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace n4mcl::core {

struct Pattern {
  bool is_given() const { return !starts.empty(); }
  std::span<const int> row(int function) const {
    return std::span(variables).subspan(starts[function], starts[function + 1] - starts[function]);
  }
  bool omits(int function, int variable) const {
    if (!is_given()) return false;
    const std::span<const int> listed = function == 0 ? objective_support : row(function);
    return std::ranges::find(listed, variable) == listed.end();
  }
  void end_row() { starts.push_back(static_cast<int>(variables.size())); }

  // Of each function's entries, and then their end. Empty if every gradient is dense.
  std::vector<int> starts;
  std::vector<int> variables;
  // Those on which the objective depends. Its row may have more, as G of the Fortran entries is always whole.
  std::vector<int> objective_support;
};

}  // namespace n4mcl::core
