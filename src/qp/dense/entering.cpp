// The dual step of DenseSolver: choosing a violated constraint, and bringing it into the working set.
#include "linalg/products.hpp"
#include "qp/dense/dense_solver.hpp"

namespace n4mcl::qp {
namespace {

using linalg::infinity;

// A product of a normal with a step or a basis column is rounding error below this share of their lengths.
constexpr double violation_noise = 4 * linalg::machine_epsilon;
constexpr double dependence_noise = 1e-14;
// A member's share in a normal, which has also been through a triangular solve, is rounding error below this.
constexpr double least_rate = 1e-12;
// If meeting a row would need multiplier * |row| this many times the objective's gradient, the row is taken
// for rounding error.
constexpr double largest_multiplier_ratio = 1e13;

double rate_noise(const Program& program, Member entering) {
  return std::max(least_rate, program.row_precision) * program.norm(entering.constraint);
}

}  // namespace

// A row whose multiplier is at its ceiling is "violated" when the step satisfies it with room to spare.
Member DenseSolver::most_violated(const Program& program) const {
  Member worst{-1, false};
  double worst_distance = violation_noise * linalg::largest_magnitude(step_);
  for (int variable = 0; variable < program.variables(); ++variable) {
    const double above = step_[variable] - program.upper[variable];
    const double below = program.lower[variable] - step_[variable];
    if (std::max(above, below) > worst_distance && states_[variable] == State::outside) {
      worst = {variable, above > below};
      worst_distance = std::max(above, below);
    }
  }
  for (const int constraint : candidates_) {
    if (states_[constraint] != State::outside) continue;
    const double value = (*program.rows)[constraint - program.variables()].dot(step_);
    const double multiplier = multipliers_[constraint];
    const double above = value - program.upper[constraint];
    const double below = program.lower[constraint] - value;
    const bool at_upper = multiplier == 0 ? above > below : multiplier > 0;
    const double excess = at_upper ? above : below;
    const double violation = multiplier == 0 ? excess : -excess;
    if (violation > worst_distance * program.norm(constraint)) {
      worst = {constraint, at_upper};
      worst_distance = violation / program.norm(constraint);
    }
  }
  return worst;
}

// Moves the entering constraint's multiplier until the constraint is met or the multiplier reaches its
// ceiling, dropping the members that get in the way.
bool DenseSolver::enforce(const Program& program, Member entering) {
  const SparseRow normal = program.normal(entering.constraint);
  const Interval range = multiplier_range(program, entering);
  double& multiplier = multipliers_[entering.constraint];
  const double residual = normal.dot(step_) - limit(program, entering);
  const double sign = residual > 0 ? 1 : -1;
  const double ceiling = residual > 0 ? range.highest : range.lowest;
  double violation = std::abs(residual);
  while (true) {
    const int count = length(set_.droppable());
    linalg::multiply_transposed(set_.basis(), normal, image_);
    const ConstSpan tail = ConstSpan(image_).subspan(count, set_.null_basis().columns);
    const double mobility = linalg::dot(tail, tail);
    linalg::fill(direction_, 0);
    linalg::add_product(1, set_.null_basis(), tail, direction_);
    // Either the image is rounding error, or the direction runs along the constraint, or meeting it takes an
    // absurd multiplier.
    const bool is_dependent =
        std::sqrt(mobility) <= dependence_noise * program.norm(entering.constraint) * set_.basis_size() ||
        mobility <= std::max(dependence_noise, program.row_precision) * program.norm(entering.constraint) *
                        linalg::norm(direction_) ||
        violation * program.norm(entering.constraint) >
            largest_multiplier_ratio * mobility * largest_gradient_;
    linalg::copy(ConstSpan(image_).first(count), rates_);
    linalg::solve_upper(set_.triangle(), rates_);
    const Blocker blocker = find_blocker(program, sign, rate_noise(program, entering));
    if (is_dependent && multiplier == 0 && excuse(program, entering, violation, blocker.place < 0))
      return true;
    const double to_limit = is_dependent ? infinity : violation / mobility;
    const double to_ceiling = std::abs(ceiling - multiplier);
    const double distance = std::min({to_limit, to_ceiling, blocker.distance});
    if (!(distance < infinity)) {
      conflict_.clear();
      list_conflict(program, entering);
      return false;
    }

    multiplier += sign * distance;
    for (int place = 0; place < count; ++place) {
      multipliers_[set_.droppable()[place].constraint] -= sign * distance * rates_[place];
    }
    if (!is_dependent) {
      linalg::add_multiple(-sign * distance, direction_, step_);
      violation = std::max(0.0, violation - distance * mobility);
    }
    if (distance == to_limit) {
      set_.add(entering, image_, direction_);
      states_[entering.constraint] = State::member;
    } else if (distance == to_ceiling) {
      multiplier = ceiling;
    } else {
      drop(blocker.place, blocker.end);
      continue;
    }
    ++changes_;
    return true;
  }
}

DenseSolver::Blocker DenseSolver::find_blocker(const Program& program, double sign, double noise) const {
  Blocker first;
  for (int place = 0; place < length(set_.droppable()); ++place) {
    const Member member = set_.droppable()[place];
    const double rate = -sign * rates_[place];
    if (std::abs(rate) * program.norm(member.constraint) <= noise) continue;
    const Interval range = multiplier_range(program, member);
    const double end = rate > 0 ? range.highest : range.lowest;
    const double distance = std::max(0.0, (end - multipliers_[member.constraint]) / rate);
    if (distance < first.distance) first = {place, distance, end};
  }
  return first;
}

// The entering constraint is a combination of the members, and inherits the rounding of their limits. If its
// violation is no more than that, it is excused for the rest of this solve.
bool DenseSolver::excuse(const Program& program, Member entering, double violation, bool is_conflict) {
  const double step_noise = std::max(violation_noise, program.row_precision) *
                            std::min(linalg::norm(step_), plausible_distance * program.reach());
  const auto doubt = [&](int constraint) {
    return program.rounding[constraint] + step_noise * program.norm(constraint);
  };
  double explained = doubt(entering.constraint);
  if (!is_conflict && violation > 2 * explained) return false;  // A member can make way for it.
  const Span remainder = direction_;
  program.normal(entering.constraint).expand(remainder);
  for (int place = 0; place < length(set_.droppable()); ++place) {
    const int constraint = set_.droppable()[place].constraint;
    explained += std::abs(rates_[place]) * doubt(constraint);
    program.normal(constraint).add_to(remainder, -rates_[place]);
  }
  const Span shares = image_;
  set_.elimination().find_combination(length(set_.permanent()), remainder, shares);
  for (int place = 0; place < length(set_.permanent()); ++place) {
    const int constraint = set_.permanent()[place].constraint;
    explained += std::abs(shares[place]) * doubt(constraint);
    const bool has_part = std::abs(shares[place]) * program.norm(constraint) > rate_noise(program, entering);
    if (has_part && !program.is_bound(constraint)) is_conflict = false;
  }
  if (violation > explained) return false;
  states_[entering.constraint] = State::excused;
  is_tidy_ = false;
  if (is_conflict) list_conflict(program, entering);
  return true;
}

void DenseSolver::list_conflict(const Program& program, Member entering) {
  conflict_.push_back(entering.constraint);
  for (int place = 0; place < length(set_.droppable()); ++place) {
    const int constraint = set_.droppable()[place].constraint;
    if (std::abs(rates_[place]) * program.norm(constraint) > rate_noise(program, entering))
      conflict_.push_back(constraint);
  }
}

}  // namespace n4mcl::qp
