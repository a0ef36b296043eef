// The arguments of one call of the simulator.
#pragma once

#include "core/problem.hpp"
#include "linalg/vectors.hpp"

namespace n4mcl::core {

// The values of INDIC on entry.
enum class Query { iterate = 1, values = 2, gradients = 3, both = 4 };

inline bool includes_values(Query query) { return query == Query::values || query == Query::both; }
inline bool includes_gradients(Query query) { return query == Query::gradients || query == Query::both; }

// Written over each output before a call, to show an entry that the simulator left alone. It is finite, where
// a NaN would trip the floating-point traps of a caller who compares it, and no simulator computes these
// digits.
inline constexpr double poison = 0x1.5ca1ab1ec0dedp-200;

inline bool is_usable(double output) { return std::isfinite(output) && output != poison; }

struct Exchange {
  explicit Exchange(const Problem& problem)
      : need(problem.functions()),
        x(problem.variables),
        values(problem.functions()),
        gradients(problem.pattern.is_given() ? linalg::length(problem.pattern.variables) : problem.variables,
                  problem.pattern.is_given() ? 1 : problem.functions()),
        pattern(&problem.pattern) {}

  int variables() const { return linalg::length(x); }
  int functions() const { return linalg::length(values); }
  // Where a function's derivatives begin among all of them, and those derivatives.
  std::size_t start_of(int function) const {
    return pattern->is_given() ? pattern->starts[function] : x.size() * function;
  }
  Span gradient(int function) {
    return gradients.entries().subspan(start_of(function), start_of(function + 1) - start_of(function));
  }
  // The variable to which an entry of a function's gradient belongs.
  int variable_of(int function, int entry) const {
    return pattern->is_given() ? pattern->row(function)[entry] : entry;
  }

  Query query = Query::values;
  std::vector<int> need;     // NEED(0:M)
  Vector x;                  // X
  Vector values;             // F, then C
  linalg::Matrix gradients;  // G, then A: a column a function, or with a pattern one column for all.
  const Pattern* pattern;
  int answer = 1;  // INDIC on return
};

}  // namespace n4mcl::core
