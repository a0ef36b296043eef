// The arguments of one call of the simulator.
#pragma once

#include "core/problem.hpp"

namespace n4mcl::core {

// The values of INDIC on entry.
enum class Query { iterate = 1, values = 2, gradients = 3, both = 4 };

inline bool includes_values(Query query) { return query == Query::values || query == Query::both; }
inline bool includes_gradients(Query query) { return query == Query::gradients || query == Query::both; }

struct Exchange {
  explicit Exchange(const Problem& problem)
      : need(problem.functions()),
        x(problem.variables),
        values(problem.functions()),
        gradients(problem.variables, problem.functions()) {}

  Query query = Query::values;
  std::vector<int> need;     // NEED(0:M)
  Vector x;                  // X
  Vector values;             // F, then C
  linalg::Matrix gradients;  // G, then A
  int answer = 1;            // INDIC on return
};

}  // namespace n4mcl::core
