// A test problem: minimise f(x) subject to inequalities c <= 0, equalities c = 0 and bounds.
#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <vector>

namespace n4mcl::benchmark {

using Vector = std::vector<double>;
using Span = std::span<double>;
using ConstSpan = std::span<const double>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

// The variables on which each function depends: function i owns entries first[i] to first[i + 1] - 1.
struct Pattern {
  std::vector<int> first{0};
  std::vector<int> variable;

  int entries() const { return first.back(); }
  void add_row(const std::vector<int>& variables) {
    variable.insert(variable.end(), variables.begin(), variables.end());
    first.push_back(static_cast<int>(variable.size()));
  }
  // A function of the variables from `begin` up to, but not including, `end`.
  void add_range(int begin, int end) {
    std::vector<int> variables(end - begin);
    std::iota(variables.begin(), variables.end(), begin);
    add_row(variables);
  }
  // Writes one function's gradient in full.
  void expand(int function, ConstSpan derivatives, Span gradient) const {
    std::fill(gradient.begin(), gradient.end(), 0.0);
    for (int k = first[function]; k < first[function + 1]; ++k) gradient[variable[k]] = derivatives[k];
  }
};

// Functions are numbered as in NEED: the objective is 0, then come the inequalities, then the equalities.
class Functions {
 public:
  virtual ~Functions() = default;
  virtual void evaluate(ConstSpan x, Span values) = 0;
  // One derivative for each entry of the pattern.
  virtual void differentiate(ConstSpan x, Span derivatives) = 0;
  const Pattern& pattern() const { return pattern_; }

 protected:
  Pattern pattern_;
};

enum class Expectation { minimum, infeasible, unbounded, no_minimum };

struct Problem {
  std::string name;
  Vector start;
  Vector lower;
  Vector upper;
  int inequalities = 0;
  int equalities = 0;
  std::shared_ptr<Functions> functions;
  Expectation expectation = Expectation::minimum;
  Vector minima;  // The best known value first; empty if none is known.
  bool has_interior = true;
  bool has_gradients = true;  // If not, a solver gets values only.
  double noise = 0;           // The share of its size by which a value that a solver gets may err.
  Vector multipliers;         // If not empty, the library's methods start warm from these.
  std::string journal;        // These two for the library, if they are not empty.
  std::string earlier_journal;

  int variables() const { return static_cast<int>(start.size()); }
  int constraints() const { return inequalities + equalities; }

  Vector start_within_bounds() const {
    Vector x = start;
    for (int j = 0; j < variables(); ++j) x[j] = std::clamp(x[j], lower[j], upper[j]);
    return x;
  }
  Vector values_at(ConstSpan x) const {
    Vector values(1 + constraints());
    functions->evaluate(x, values);
    return values;
  }
  Vector derivatives_at(ConstSpan x) const {
    Vector derivatives(functions->pattern().entries());
    functions->differentiate(x, derivatives);
    return derivatives;
  }
};

}  // namespace n4mcl::benchmark
