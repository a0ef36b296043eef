// Judges a solver's answer from the problem's own functions, sharing no code with the library.
#pragma once

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

enum class Claim { none, minimum, infeasible, unbounded };

struct Answer {
  Vector x;
  Vector multipliers;  // Ordered as DUAL. The peers leave this empty.
  int status = 0;      // The solver's own code.
  Claim claim = Claim::none;
};

enum class Verdict {
  solved,       // A listed minimum or better, or the right diagnosis of a problem that has none.
  local,        // A claimed minimum whose multipliers pass the first-order check.
  unchecked,    // A claimed minimum that is feasible, but comes without multipliers.
  failed,       // No minimum found, and none claimed.
  false_claim,  // A claimed minimum that is infeasible or fails the check.
  crashed,
  printed,
  timeout
};

const char* name_of(Verdict verdict);

// The largest violation of a constraint or bound; infinite if a constraint is undefined.
double violation(const Problem& problem, ConstSpan x, ConstSpan values);
bool is_listed_minimum(const Problem& problem, ConstSpan x, ConstSpan values);
Verdict judge(const Problem& problem, const Answer& answer);

}  // namespace n4mcl::benchmark
