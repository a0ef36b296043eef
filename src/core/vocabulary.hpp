// What each interface calls things, so that a message never names an argument that its reader has not got.
#pragma once

#include <string>

#include "core/problem.hpp"

namespace n4mcl::core {

enum class Term {
  variables,
  inequalities,
  equalities,
  constraints,
  start,
  point,
  lower,
  upper,
  linear,
  multipliers,
  objective_weight,
  tolerance,
  equality_tolerance,
  iteration_limit,
  simulation_limit,
  time_limit,
  unbounded_below,
  noise,
  most_cuts,
  verbosity,
  mode,
  answer,
  // These are settings with their values.
  by_differences,
  with_check,
};

const char* name_of(Term term, Language language);

class Vocabulary {
 public:
  explicit Vocabulary(const Problem& problem) : problem_(problem) {}

  const char* operator[](Term term) const { return name_of(term, problem_.language); }
  // The element of an array with this index from 0: BINF(3), or lower[2].
  std::string element(Term array, int index) const;
  // "variable 3", "x[2]", or the user's name.
  std::string variable(int index) const;
  // "the objective", "constraint 2", or the user's name.
  std::string function(int index) const;
  // The same two in short, for a table: X(3); F or C(2).
  std::string variable_symbol(int index) const;
  std::string function_symbol(int index) const;
  // As lists have them: a number, or the user's name.
  std::string variable_tag(int index) const;
  std::string function_tag(int index) const;

 private:
  int origin() const;

  const Problem& problem_;
};

}  // namespace n4mcl::core
