// Formulas as a list of elementary operations, differentiated exactly by a reverse sweep.
#pragma once

#include <functional>

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

// clang-format off
enum class Operation {
  variable, coefficient, exponent,  // An exponent is a number too, but is not part of a problem's data.
  add, subtract, multiply, divide, power, negate,
  sqrt, exp, log, sin, cos, tan, asin, acos, atan, tanh, erf
};
// clang-format on

struct Node {
  static constexpr int none = -1;
  Operation operation;
  int left = none;  // Operands are earlier nodes.
  int right = none;
  double number = 0;
};

class Tape : public Functions {
 public:
  // The first nodes are the variables, in order. `roots` holds the node of each function.
  Tape(std::vector<Node> nodes, std::vector<int> roots);

  void evaluate(ConstSpan x, Span values) override;
  void differentiate(ConstSpan x, Span derivatives) override;

  // A copy with each coefficient multiplied by a new factor.
  std::shared_ptr<Tape> with_scaled_coefficients(const std::function<double()>& next_factor) const;

 private:
  void trace_dependencies(int root);
  void sweep_forward(ConstSpan x);
  void sweep_back(const std::vector<int>& dependencies);
  double operand(int node) const { return node == Node::none ? 0 : values_[node]; }

  std::vector<Node> nodes_;
  std::vector<int> roots_;
  std::vector<std::vector<int>> dependencies_;  // The nodes that each function uses, last first.
  Vector values_;
  Vector adjoints_;
};

}  // namespace n4mcl::benchmark
