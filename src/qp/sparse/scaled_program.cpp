#include "qp/sparse/scaled_program.hpp"

namespace n4mcl::qp {
namespace {

using linalg::infinity;

// The objective is divided by the size of its Hessian, or for a nearly linear program by this share of
// |gradient| / (longest step).
constexpr double bounds_share = 1e-2;

// A constraint has a part in a conflict if its weight is this share of the largest.
constexpr double least_part = 1e-4;
// The bounds have none unless they meet this share of what the rows demand.
constexpr double least_help = 1e-6;
// Rows that cancel still leave this share of their weights on the variables.
constexpr double ray_precision = 1e-12;

}  // namespace

ScaledProgram::ScaledProgram(int variables, int row_count)
    : hessian(variables),
      rows(row_count),
      gradient(variables),
      lower(variables + row_count),
      upper(lower.size()),
      rounding(lower.size()),
      prices(lower.size()),
      norms_(lower.size(), 1),
      pull_(variables) {}

bool ScaledProgram::take_matrices(const Program& program, double floor) {
  const bool has_hessian_grown = hessian.assemble(program.hessian, floor);
  double slope = linalg::largest_magnitude(program.gradient);
  for (int constraint = variables(); constraint < constraints(); ++constraint) {
    if (program.price(constraint) < infinity)
      slope = std::max(slope, program.price(constraint) * program.norm(constraint));
  }
  unit_ = std::max(hessian.size(), bounds_share * slope / program.reach());
  if (!std::isnormal(unit_)) unit_ = 1;
  restore_hessian();
  return take_rows(program) || has_hessian_grown;
}

bool ScaledProgram::take_rows(const Program& program) {
  rows.clear();
  for (int row = 0, constraint = variables(); row < rows.rows(); ++row, ++constraint) {
    norms_[constraint] = std::isnormal(program.norm(constraint)) ? program.norm(constraint) : 1;
    rows.add(row, program.normal(constraint), 1 / norms_[constraint]);
  }
  return rows.finish();
}

void ScaledProgram::take_vectors(const Program& program) {
  reach = program.reach();
  negligible = program.negligible / unit_;
  row_precision = program.row_precision;
  for (int variable = 0; variable < variables(); ++variable)
    gradient[variable] = program.gradient[variable] / unit_ + pull_[variable];
  for (int constraint = 0; constraint < constraints(); ++constraint) {
    const double factor = 1 / norms_[constraint];
    lower[constraint] = program.lower[constraint] * factor;
    upper[constraint] = program.upper[constraint] * factor;
    rounding[constraint] = program.rounding[constraint] * factor;
    prices[constraint] = program.price(constraint) / multiplier_unit(constraint);
    if (constraint < variables()) continue;
    // A limit that no step can reach is left out, and one that none can meet is brought nearer.
    const double farthest = reach * std::sqrt(rows[constraint - variables()].size());
    const double beyond = farthest + reach + 2 * rounding[constraint];
    if (is_equality(constraint)) {
      lower[constraint] = upper[constraint] = std::clamp(upper[constraint], -beyond, beyond);
    } else {
      upper[constraint] = upper[constraint] >= farthest ? infinity : std::max(upper[constraint], -beyond);
      lower[constraint] = lower[constraint] <= -farthest ? -infinity : std::min(lower[constraint], beyond);
    }
  }
}

void ScaledProgram::restore_hessian() {
  hessian.restore(unit_);
  linalg::add_multiple(-1, pull_, gradient);
  linalg::fill(pull_, 0);
}

void ScaledProgram::complete(Point& point) const {
  linalg::copy(gradient, point.gradient);
  hessian.add_product(point.values, point.gradient);
  for (int row = 0, constraint = variables(); row < rows.rows(); ++row, ++constraint) {
    point.values[constraint] = rows[row].dot(point.values);
    if (point.multipliers[constraint] != 0) rows[row].add_to(point.gradient, point.multipliers[constraint]);
  }
}

bool ScaledProgram::is_refuted_by(ConstSpan multipliers, Indices& conflict, double rounding_share) const {
  linalg::Vector weights(constraints());
  double excess = 0;  // The least of y'A d, less the most that the limits allow it.
  double error = 0;
  double mass = 0;
  for (int constraint = variables(); constraint < constraints(); ++constraint) {
    const double weight = multipliers[constraint];
    const double limit = weight > 0 ? upper[constraint] : lower[constraint];
    if (weight == 0 || prices[constraint] < infinity || std::isinf(limit)) continue;
    rows[constraint - variables()].add_to(weights, weights[constraint] = weight);
    excess -= weight * limit;
    error += std::abs(weight) * (rounding_share * rounding[constraint] + linalg::machine_epsilon * reach);
    mass += std::abs(weight);
  }
  const double demand = excess;
  double help = 0;  // From the bounds.
  for (int variable = 0; variable < variables(); ++variable) {
    const double term = weights[variable] *= weights[variable] > 0 ? lower[variable] : upper[variable];
    excess += term;
    help += std::abs(term);
  }
  if (!(excess > error)) return false;

  // Ill-conditioned rows have weights far above those of the bounds, so each kind is compared with itself.
  conflict.clear();
  const auto list = [&](ConstSpan parts, int first) {
    const double least = least_part * linalg::largest_magnitude(parts);
    for (int k = 0; k < length(parts); ++k) {
      if (std::abs(parts[k]) > least) conflict.push_back(first + k);
    }
  };
  if (help > least_help * std::abs(demand) + ray_precision * mass * reach)
    list(ConstSpan(weights).first(variables()), 0);
  list(ConstSpan(weights).subspan(variables()), variables());
  return true;
}

}  // namespace n4mcl::qp
