#include "support/random_model.hpp"

#include "linalg/vectors.hpp"

namespace n4mcl::testing {
namespace {

// With d = x - solution: constant + slopes.d + sum(curvatures d^2) + coupling.d squared.
struct Quadratic {
  Dual operator()(const std::vector<Dual>& offset) const {
    Dual sum = constant;
    Dual coupled = 0;
    for (std::size_t k = 0; k < offset.size(); ++k) {
      sum += (slopes[k] + curvatures[k] * offset[k]) * offset[k];
      coupled += coupling[k] * offset[k];
    }
    return sum + square(coupled);
  }

  double constant;
  Vector slopes;
  Vector curvatures;
  Vector coupling;
};

}  // namespace

KnownSolution random_model(const Shape& shape, unsigned seed) {
  Draws draw(seed);
  const int size = shape.variables;
  const int inequalities = shape.active_inequalities + shape.slack_inequalities;
  const Vector solution = draw.vector(size, -2, 2);
  Vector multipliers(size), lower(size), upper(size), start(size);
  for (int variable = 0; variable < size; ++variable) {
    const bool is_active = variable < shape.active_bounds;
    lower[variable] = solution[variable] - (is_active ? 0 : draw.number(1, 3));
    upper[variable] = solution[variable] + draw.number(1, 3);
    start[variable] = draw.number(lower[variable], upper[variable]);
    multipliers[variable] = is_active ? -draw.number(0.5, 2) : 0;
  }

  std::vector<Quadratic> functions{
      {draw.number(1, 5), Vector(size), draw.vector(size, 0.5, 3), draw.vector(size, -1, 1)}};
  linalg::add_multiple(-1, multipliers, functions[0].slopes);
  for (int constraint = 0; constraint < inequalities + shape.equalities; ++constraint) {
    const bool is_equality = constraint >= inequalities;
    const bool is_slack = !is_equality && constraint >= shape.active_inequalities;
    Quadratic function{is_slack ? -draw.number(0.2, 2) : 0, draw.vector(size, -1, 1),
                       draw.vector(size, 0, is_equality ? 0.1 : 0.5), Vector(size)};
    // Raising every variable lowers every inequality, so that there is an interior however many are active.
    const double rise = linalg::dot(function.slopes, Vector(size, 1));
    if (!is_equality && rise > 0) linalg::scale(-1, function.slopes);
    multipliers.push_back(is_slack ? 0 : draw.number(0.5, 2));
    linalg::add_multiple(-multipliers.back(), function.slopes, functions[0].slopes);
    functions.push_back(std::move(function));
  }

  const Model model(start, inequalities, shape.equalities, [=](Point x) {
    std::vector<Dual> offset = x;
    for (int variable = 0; variable < size; ++variable) offset[variable] += -solution[variable];
    Values values;
    for (const Quadratic& function : functions) values.push_back(function(offset));
    return values;
  });
  return {model.within(lower, upper), solution, multipliers, functions[0].constant};
}

}  // namespace n4mcl::testing
