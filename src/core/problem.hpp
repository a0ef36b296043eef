// What is to be solved, and how.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "linalg/matrix.hpp"

namespace n4mcl::core {

using linalg::ConstSpan;
using linalg::Span;
using linalg::Vector;

// Functions are numbered as in NEED: the objective, the inequalities from 1, then the equalities.
inline constexpr int objective = 0;

// The interface that was called, in whose words the messages are.
enum class Language { c = 0, fortran_module = 1, python = 2, fortran77 = 3 };

struct Problem {
  int variables = 0;
  int inequalities = 0;
  int equalities = 0;
  Vector start;
  Vector lower;  // Once a run has begun, a missing bound is an infinity.
  Vector upper;
  std::vector<char> linear;  // One entry a function. Methods ask Channel::is_linear, which may know better.
  Vector multipliers;        // For a warm start, ordered as DUAL: bounds, then constraints.
  Vector typical_sizes;      // Empty, or one a variable, with 0 where the user states none.
  Pattern pattern;           // An interface checks it before the run sees it.
  // Empty, or under differences one a function: whether the simulator does supply its gradient.
  std::vector<char> has_gradient{};
  Language language = Language::fortran77;
  std::vector<std::string> variable_names{};  // Each list is empty or whole.
  std::vector<std::string> function_names{};

  int constraints() const { return inequalities + equalities; }
  int functions() const { return constraints() + 1; }
  bool is_inequality(int function) const { return function > objective && function <= inequalities; }
  bool is_equality(int function) const { return function > inequalities; }
  // By how much a constraint with this value is violated; negative for a slack inequality.
  double violation(int function, double value) const {
    return is_equality(function) ? std::abs(value) : value;
  }
  // Exactly, with one value a function.
  bool holds_inequalities(ConstSpan values) const {
    return std::ranges::all_of(values.subspan(1, inequalities), [](double value) { return value <= 0; });
  }
  bool has_one_sign(int variable) const { return lower[variable] >= 0 || upper[variable] <= 0; }
  bool is_fixed(int variable) const { return lower[variable] == upper[variable]; }
  bool states_size(int variable) const { return !typical_sizes.empty() && typical_sizes[variable] > 0; }
  // Where a constraint's multiplier stands in a vector ordered as DUAL.
  int multiplier_index(int function) const { return variables + function - 1; }
};

inline constexpr double usual_objective_weight = 1e-3;  // The thesis's usual P0.

enum class Differences { none = 0, forward = 1, central = 2 };

// A zero tolerance, limit on time or on cuts, or threshold stands for the default.
struct Settings {
  double objective_weight = 0;                  // P0
  double tolerance = 0;                         // EPS
  double equality_tolerance = 0;                // EPSH
  int iteration_limit = 0;                      // NITER
  int simulation_limit = 0;                     // NSIM
  double time_limit = 0;                        // DZ(1), seconds
  double unbounded_below = 0;                   // DZ(2)
  int verbosity = 0;                            // IMP, where positive
  int free_call_period = 0;                     // -IMP, where IMP is negative
  bool guard_objective = false;                 // IZ(1)
  Differences differences = Differences::none;  // IZ(2)
  bool check_derivatives = false;               // IZ(3)
  bool warm_start = false;                      // IZ(4)
  bool sign_search = false;                     // IZ(5)
  int most_cuts = 0;                            // IZ(6)
  bool cold_basis = false;                      // IZ(7)
  double noise = 0;                             // DZ(3)
  std::string journal{};                        // IZ(10), a path
  std::string label{};                          // IZ(11)
  std::string earlier_journal{};                // IZ(12), a path
};

}  // namespace n4mcl::core
