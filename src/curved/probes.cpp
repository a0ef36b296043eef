#include "curved/probes.hpp"

#include "core/seeded_generator.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// In scales: long enough for second and third order to stand out from rounding, short enough to be local.
constexpr double probe_length = 0.1;

// Among more unexplored directions one probe would miss a saddle, and finding them takes N^3 operations.
constexpr int most_unexplored = 16;
constexpr int most_variables = 100;

// Of a projected direction, or of a multiplier beside the gradient.
constexpr double negligible_share = 1e-6;

// Entries of unlike sizes, from 1/2 to 1, so that the direction lies in no plane of symmetry.
void draw_direction(int seed, bool is_signed, Span direction) {
  std::minstd_rand engine = core::seeded_generator(seed);
  for (double& entry : direction) {
    const double draw = static_cast<double>(engine()) / std::minstd_rand::max() - 0.5;
    entry = (is_signed && draw < 0 ? -1 : 1) * (0.5 + std::abs(draw));
  }
}

// A slope counts as unchanged, and as unbalanced, to within this share of itself.
constexpr double neglected_share = 0.1;
constexpr double longest_neglected_move = 1e4;  // In scales.

}  // namespace

Probes::Probes(const core::Problem& problem, const core::Sample& iterate, const Models& models)
    : problem_(problem), iterate_(iterate), models_(models), move_(problem.variables) {}

void Probes::note_gradient() {
  if (!first_gradient_.empty() || !models_.has_objective()) return;
  first_gradient_.assign(models_.gradient());
  for (int variable = 0; variable < problem_.variables; ++variable)
    first_gradient_[variable] /= models_.scales()[variable];
}

bool Probes::find_neglected_move(const Step& step, double gain) {
  linalg::copy(ConstSpan(step.multipliers).first(move_.size()), move_);
  for (int constraint = 0; constraint < problem_.constraints(); ++constraint) {
    const double multiplier = step.row_multipliers()[constraint];
    if (multiplier != 0) models_.jacobian()[constraint].add_to(move_, multiplier);
  }
  bool has_found = false;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double slope = models_.gradient()[variable];
    const double slack = neglected_share * std::abs(slope);
    const bool is_neglected =
        std::abs(move_[variable]) < slack &&
        std::abs(slope - first_gradient_[variable] * models_.scales()[variable]) < slack;
    move_[variable] = 0;
    if (!is_neglected) continue;
    const double x = iterate_.x[variable];
    const double room = (slope > 0 ? x - problem_.lower[variable] : problem_.upper[variable] - x) /
                        models_.scales()[variable];
    const double distance = std::min({gain / std::abs(slope), room, longest_neglected_move});
    if (distance * std::abs(slope) < gain * neglected_share * neglected_share) continue;
    move_[variable] = std::copysign(distance, -slope);
    has_found = true;
  }
  return has_found;
}

bool Probes::find_unexplored_move(const Lagrangian& lagrangian, const Step& step) {
  int dimension = lagrangian.unexplored_dimension();
  if (dimension == 0 || problem_.variables > most_variables) return false;
  int binding = 0;
  for (int index = 0; index < length(step.multipliers); ++index)
    binding += static_cast<int>(binds(step, index));
  if (dimension - binding > most_unexplored) return false;

  Matrix projector = lagrangian.unexplored();
  Vector direction(problem_.variables);
  for (int index = 0; index < length(step.multipliers); ++index) {
    if (!binds(step, index)) continue;
    linalg::fill(direction, 0);
    if (index < problem_.variables) {
      direction[index] = 1;
    } else {
      models_.jacobian()[index - problem_.variables].add_to(direction);
    }
    if (remove_direction(projector, direction, negligible_share, move_) && --dimension == 0) return false;
  }

  draw_direction(0, false, direction);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double x = iterate_.x[variable];
    if (problem_.upper[variable] - x < x - problem_.lower[variable])
      direction[variable] = -direction[variable];
  }
  linalg::multiply_transposed(projector.all(), direction, move_);
  const double size = linalg::largest_magnitude(move_);
  if (size <= negligible_share) return false;
  linalg::scale(probe_length / size, move_);
  return true;
}

// Whether a bound or constraint, numbered as in DUAL, may not be left without a loss of first order.
bool Probes::binds(const Step& step, int index) const {
  const int constraint = index - problem_.variables;
  if (constraint < 0 ? problem_.is_fixed(index) : constraint >= problem_.inequalities) return true;
  const double pull = std::abs(step.multipliers[index]) * (constraint < 0 ? 1 : models_.slope(constraint));
  return pull > negligible_share * models_.force();
}

void Probes::find_scattered_move(int number) {
  const int pair = number / 2;
  draw_direction(pair, pair > 0, move_);
  for (int variable = 0; pair == 0 && variable < length(move_); ++variable) {
    if (models_.gradient()[variable] > 0) move_[variable] = -move_[variable];
  }
  linalg::scale(number % 2 == 0 ? probe_length : -probe_length, move_);
}

}  // namespace n4mcl::curved
