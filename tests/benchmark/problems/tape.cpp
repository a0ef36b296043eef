#include "problems/tape.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace n4mcl::benchmark {
namespace {

double value_of(const Node& node, double a, double b) {
  // clang-format off
  switch (node.operation) {
    case Operation::add: return a + b;
    case Operation::subtract: return a - b;
    case Operation::multiply: return a * b;
    case Operation::divide: return a / b;
    case Operation::power: return b == 2 ? a * a : std::pow(a, b);
    case Operation::negate: return -a;
    case Operation::sqrt: return std::sqrt(a);
    case Operation::exp: return std::exp(a);
    case Operation::log: return std::log(a);
    case Operation::sin: return std::sin(a);
    case Operation::cos: return std::cos(a);
    case Operation::tan: return std::tan(a);
    case Operation::asin: return std::asin(a);
    case Operation::acos: return std::acos(a);
    case Operation::atan: return std::atan(a);
    case Operation::tanh: return std::tanh(a);
    case Operation::erf: return std::erf(a);
    default: return node.number;
  }
  // clang-format on
}

struct Partials {
  double left = 0;
  double right = 0;
};

// The derivative by the exponent is taken as zero where the base has no logarithm: there the power exists
// only for fixed exponents.
Partials partials_of_power(double base, double exponent, double value) {
  if (exponent == 0) return {0, base > 0 ? std::log(base) : 0};
  return {exponent == 2 ? 2 * base : exponent * std::pow(base, exponent - 1),
          base > 0 ? value * std::log(base) : 0};
}

Partials partials_of(Operation operation, double a, double b, double value) {
  // clang-format off
  switch (operation) {
    case Operation::add: return {1, 1};
    case Operation::subtract: return {1, -1};
    case Operation::multiply: return {b, a};
    case Operation::divide: return {1 / b, -value / b};
    case Operation::power: return partials_of_power(a, b, value);
    case Operation::negate: return {-1};
    case Operation::sqrt: return {0.5 / value};
    case Operation::exp: return {value};
    case Operation::log: return {1 / a};
    case Operation::sin: return {std::cos(a)};
    case Operation::cos: return {-std::sin(a)};
    case Operation::tan: return {1 + value * value};
    case Operation::asin: return {1 / std::sqrt(1 - a * a)};
    case Operation::acos: return {-1 / std::sqrt(1 - a * a)};
    case Operation::atan: return {1 / (1 + a * a)};
    case Operation::tanh: return {1 - value * value};
    case Operation::erf: return {2 * std::numbers::inv_sqrtpi * std::exp(-a * a)};
    default: return {};
  }
  // clang-format on
}

}  // namespace

Tape::Tape(std::vector<Node> nodes, std::vector<int> roots)
    : nodes_(std::move(nodes)), roots_(std::move(roots)), values_(nodes_.size()), adjoints_(nodes_.size()) {
  for (const int root : roots_) trace_dependencies(root);
}

void Tape::trace_dependencies(int root) {
  std::vector<char> is_used(root + 1);
  std::vector<int> used;
  std::vector<int> variables;
  is_used[root] = 1;
  for (int i = root; i >= 0; --i) {
    if (!is_used[i]) continue;
    used.push_back(i);
    const Node& node = nodes_[i];
    if (node.operation == Operation::variable) variables.push_back(i);
    if (node.left != Node::none) is_used[node.left] = 1;
    if (node.right != Node::none) is_used[node.right] = 1;
  }
  std::reverse(variables.begin(), variables.end());
  pattern_.add_row(variables);
  dependencies_.push_back(std::move(used));
}

void Tape::evaluate(ConstSpan x, Span values) {
  sweep_forward(x);
  for (std::size_t i = 0; i < roots_.size(); ++i) values[i] = values_[roots_[i]];
}

void Tape::differentiate(ConstSpan x, Span derivatives) {
  sweep_forward(x);
  for (std::size_t i = 0; i < roots_.size(); ++i) {
    sweep_back(dependencies_[i]);
    for (int k = pattern_.first[i]; k < pattern_.first[i + 1]; ++k) {
      derivatives[k] = adjoints_[pattern_.variable[k]];
    }
  }
}

void Tape::sweep_forward(ConstSpan x) {
  std::copy(x.begin(), x.end(), values_.begin());
  for (std::size_t i = x.size(); i < nodes_.size(); ++i) {
    values_[i] = value_of(nodes_[i], operand(nodes_[i].left), operand(nodes_[i].right));
  }
}

void Tape::sweep_back(const std::vector<int>& dependencies) {
  for (const int i : dependencies) adjoints_[i] = 0;
  adjoints_[dependencies.front()] = 1;
  for (const int i : dependencies) {
    const Node& node = nodes_[i];
    if (node.left == Node::none) continue;
    const Partials partials =
        partials_of(node.operation, values_[node.left], operand(node.right), values_[i]);
    adjoints_[node.left] += adjoints_[i] * partials.left;
    if (node.right != Node::none) adjoints_[node.right] += adjoints_[i] * partials.right;
  }
}

std::shared_ptr<Tape> Tape::with_scaled_coefficients(const std::function<double()>& next_factor) const {
  auto copy = std::make_shared<Tape>(*this);
  for (Node& node : copy->nodes_) {
    if (node.operation == Operation::coefficient) node.number *= next_factor();
  }
  return copy;
}

}  // namespace n4mcl::benchmark
