#include "curved/probes.hpp"

#include <random>

#include "curved/knob.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// In scales: long enough for second and third order to stand out from rounding, short enough to be local.
const double probe_length = KNOB(probe, 0.1);

constexpr int most_unexplored = 16;
constexpr double negligible_share =
    1e-6;  // Of a projected direction, or of a multiplier beside the gradient.

// Entries of unlike sizes, from 1/2 to 1, so that the direction lies in no plane of symmetry.
void draw_direction(int seed, bool is_signed, Span direction) {
  std::minstd_rand engine(seed + 1);
  engine.discard(2);  // Its first numbers follow the seed.
  for (double& entry : direction) {
    const double draw = static_cast<double>(engine()) / std::minstd_rand::max() - 0.5;
    entry = (is_signed && draw < 0 ? -1 : 1) * (0.5 + std::abs(draw));
  }
}

}  // namespace

bool find_unexplored_move(const core::Problem& problem, const core::Sample& iterate, const Models& models,
                          const Lagrangian& lagrangian, const Step& step, Span move) {
  int dimension = lagrangian.unexplored_dimension();
  const auto members = std::count_if(step.multipliers.begin(), step.multipliers.end(),
                                     [](double value) { return value != 0; });
  if (dimension == 0 || dimension - members > most_unexplored || problem.variables > KNOB(probe_n, 100))
    return false;

  Matrix projector = lagrangian.unexplored();
  Vector direction(problem.variables);
  for (int index = 0; index < length(step.multipliers) && dimension > 0; ++index) {
    const int constraint = index - problem.variables;
    const double pull = std::abs(step.multipliers[index]) * (constraint < 0 ? 1 : models.slope(constraint));
    const bool is_equality = constraint < 0 ? problem.is_fixed(index) : constraint >= problem.inequalities;
    if (!is_equality && pull <= negligible_share * models.force()) continue;
    if (constraint < 0) {
      linalg::fill(direction, 0);
      direction[index] = 1;
    } else {
      models.jacobian()[constraint].expand(direction);
    }
    if (remove_direction(projector, direction, negligible_share, move)) --dimension;
  }
  if (dimension == 0) return false;

  draw_direction(0, false, direction);
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double x = iterate.x[variable];
    if (problem.upper[variable] - x < x - problem.lower[variable]) direction[variable] = -direction[variable];
  }
  linalg::multiply_transposed(projector.all(), direction, move);
  const double size = linalg::largest_magnitude(move);
  if (size <= negligible_share) return false;
  linalg::scale(probe_length / size, move);
  return true;
}

void find_scattered_move(const Models& models, int number, Span move) {
  const int pair = number / 2;
  draw_direction(pair, pair > 0, move);
  for (int variable = 0; pair == 0 && variable < length(move); ++variable) {
    if (models.gradient()[variable] > 0) move[variable] = -move[variable];
  }
  linalg::scale(number % 2 == 0 ? probe_length : -probe_length, move);
}

}  // namespace n4mcl::curved
