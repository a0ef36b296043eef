#include "qp/dense/dense_solver.hpp"

#include <cassert>

#include "linalg/products.hpp"

namespace n4mcl::qp {
namespace {

using linalg::infinity;

constexpr int few_rows = 8;  // Sifting so few takes longer than looking at them all.

// A path that passed far out leaves its rounding in the step. Once that is this many times the step's own,
// the step is put back on the members' limits.
constexpr double tolerated_detour = 4;

// Every change raises the dual objective, so only rounding can make the solver cycle. This stops it then.
constexpr int most_changes_per_constraint = 10;

// An active set is another one once this share of it has changed.
constexpr double amiss_share = 0.2;

double largest_gradient(const Program& program, double least_curvature) {
  const double reach = program.reach();
  double largest = 0;
  for (int k = 0; k < program.variables(); ++k)
    largest = std::max(largest, std::abs(program.gradient[k]) +
                                    (std::abs(program.hessian.matrix()(k, k)) + least_curvature) * reach);
  return largest;
}

}  // namespace

DenseSolver::DenseSolver(int variables, int rows)
    : Solver(variables, rows),
      set_(variables),
      recentring_(variables),
      image_(variables),
      direction_(variables),
      rates_(variables),
      states_(variables + rows) {
  candidates_.reserve(rows);
}

DenseSolver::Interval DenseSolver::multiplier_range(const Program& program, Member member) {
  const double price = program.price(member.constraint);
  if (program.is_equality(member.constraint)) return {-price, price};
  return member.at_upper ? Interval{0, price} : Interval{-price, 0};
}

double DenseSolver::limit(const Program& program, Member member) {
  return member.at_upper ? program.upper[member.constraint] : program.lower[member.constraint];
}

void DenseSolver::factorise(Program& program, ConstSpan guess, Convexity convexity) {
  program.check_time();
  floor_ = convexity.floor;
  set_.eliminate(program, guess);
  if (!locate_guess(program)) set_.eliminate(program, {});
  const std::span<const Member> droppable = set_.droppable();
  const Span offsets = Span(image_).subspan(set_.permanent().size(), droppable.size());
  linalg::fill(recentring_, 0);
  if (set_.orthonormalise(program, convexity, offsets)) {
    for (int place = 0; place < length(droppable); ++place) {
      program.normal(droppable[place].constraint).add_to(recentring_, -offsets[place]);
    }
  }

  linalg::fill(multipliers_, 0);
  linalg::fill_entries(states_.data(), states_.size(), State::outside);
  for (const Member member : set_.members()) states_[member.constraint] = State::member;
  changes_ = 0;
  is_tidy_ = true;
}

// Leaves in image_ the coordinates, in the basis that elimination gives, at which the members meet. False if
// that is so far outside the bounds that no digit would be left: guessed constraints can be nearly dependent.
bool DenseSolver::locate_guess(const Program& program) {
  if (set_.droppable().empty()) return true;
  const std::span<const Member> members = set_.members();
  for (int place = 0; place < length(members); ++place) image_[place] = limit(program, members[place]);
  set_.elimination().find_step(length(members), image_, step_);
  return linalg::largest_magnitude(step_) <= plausible_distance * program.reach();
}

bool DenseSolver::solve(const Program& program) {
  conflict_.clear();
  if (!is_tidy_) tidy(program);
  list_candidates(program);
  largest_gradient_ = program.prices.empty() ? largest_gradient(program, floor_) : linalg::infinity;
  do {
    program.check_time();
    minimise_on_members(program);
  } while (drop_misplaced_members(program));

  const int most_changes = changes_ + most_changes_per_constraint * program.constraints();
  double farthest = 0;
  bool has_detoured = false;
  for (Member entering = most_violated(program); entering.constraint >= 0;
       entering = most_violated(program)) {
    program.check_time();
    farthest = std::max(farthest, linalg::largest_magnitude(step_));
    if (!enforce(program, entering) || changes_ > most_changes) {
      is_tidy_ = false;
      return false;
    }
    if (linalg::largest_magnitude(step_) < farthest / tolerated_detour) {
      meet_droppable_members(program, rates_);
      farthest = 0;
      has_detoured = true;
    }
  }
  if (has_detoured) meet_equalities_again(program);
  if (has_detoured || farthest > 0) meet_droppable_members(program, rates_);
  clear_rounding(program);
  price_equalities(program);
  if (!linalg::all_finite(step_)) return false;
  assert(set_.matches(program));
  return true;
}

// The columns of the null basis are conjugate and have unit curvature, so a slope s along one gains s^2 / 2.
double DenseSolver::gain_from(ConstSpan errors, double radius) {
  const linalg::ConstBlock basis = set_.null_basis();
  double gain = 0;
  for (int column = 0; column < basis.columns; ++column) {
    double squared_slope = 0;
    for (int row = 0; row < basis.rows; ++row) squared_slope += std::pow(errors[row] * basis(row, column), 2);
    const double reach = radius / linalg::largest_magnitude(basis.column(column));
    gain += std::min(squared_slope / 2, std::sqrt(squared_slope) * reach);
  }
  return gain;
}

bool DenseSolver::is_convexified_amiss() const {
  return set_.is_convexified() && changes_ > amiss_share * length(set_.droppable());
}

// Members that are bounds hold exactly, and no multiplier has the wrong sign.
void DenseSolver::clear_rounding(const Program& program) {
  for (const Member member : set_.droppable()) {
    const Interval range = multiplier_range(program, member);
    multipliers_[member.constraint] =
        std::clamp(multipliers_[member.constraint], range.lowest, range.highest);
    if (program.is_bound(member.constraint)) step_[member.constraint] = limit(program, member);
  }
}

// Forgets what the last solve left half done or excused.
void DenseSolver::tidy(const Program& program) {
  for (int constraint = 0; constraint < program.constraints(); ++constraint) {
    if (states_[constraint] == State::member) continue;
    states_[constraint] = State::outside;
    if (std::abs(multipliers_[constraint]) != program.price(constraint)) multipliers_[constraint] = 0;
  }
  is_tidy_ = true;
}

// Leaves out the rows that no step within the bounds can bring to their limits.
void DenseSolver::list_candidates(const Program& program) {
  const int rows = program.constraints() - program.variables();
  if (rows <= few_rows && length(candidates_) == rows) return;
  const double reach = rows <= few_rows ? infinity : program.reach();
  candidates_.clear();
  for (int row = 0, constraint = program.variables(); constraint < program.constraints();
       ++row, ++constraint) {
    const double slack = std::min(program.upper[constraint], -program.lower[constraint]);
    const double rise = reach * program.row_norms[row];
    const bool is_far = slack > rise && slack * slack > rise * rise * (*program.rows)[row].size();
    if (!is_far || multipliers_[constraint] != 0) candidates_.push_back(constraint);
  }
}

void DenseSolver::meet_equalities(const Program& program) {
  const std::span<const Member> permanent = set_.permanent();
  if (permanent.empty()) return linalg::fill(step_, 0);
  for (int place = 0; place < length(permanent); ++place) image_[place] = limit(program, permanent[place]);
  set_.elimination().find_step(length(permanent), image_, step_);
}

void DenseSolver::meet_equalities_again(const Program& program) {
  const std::span<const Member> permanent = set_.permanent();
  for (int place = 0; place < length(permanent); ++place) {
    image_[place] = limit(program, permanent[place]) - program.normal(permanent[place].constraint).dot(step_);
  }
  set_.elimination().find_step(length(permanent), image_, direction_);
  linalg::add_multiple(1, direction_, step_);
}

// Moves the step onto the limits, and returns the move's coordinates in the droppable basis.
void DenseSolver::meet_droppable_members(const Program& program, Span coordinates) {
  const std::span<const Member> droppable = set_.droppable();
  for (int place = 0; place < length(droppable); ++place) {
    coordinates[place] =
        limit(program, droppable[place]) - program.normal(droppable[place].constraint).dot(step_);
  }
  linalg::solve_upper_transposed(set_.triangle(), coordinates);
  linalg::add_product(1, set_.droppable_basis(), coordinates, step_);
}

// With d = (a step onto the equalities) + J u, the objective is slopes'u + u'u / 2. The limits fix the
// droppable part of u, the rest is -slopes, and stationarity gives R multipliers = -(slopes + u).
void DenseSolver::minimise_on_members(const Program& program) {
  meet_equalities(program);
  const Span gradient = direction_;
  for (int variable = 0; variable < program.variables(); ++variable) {
    gradient[variable] = program.gradient[variable] + recentring_[variable];
  }
  if (!set_.permanent().empty()) linalg::add_product(1, program.hessian.matrix().all(), step_, gradient);
  if (!program.prices.empty()) {
    for (int constraint = program.variables(); constraint < program.constraints(); ++constraint) {
      if (states_[constraint] == State::member || multipliers_[constraint] == 0) continue;
      program.normal(constraint).add_to(gradient, multipliers_[constraint]);
    }
  }
  const Span slopes = image_;
  linalg::multiply_transposed(set_.basis(), gradient, slopes);

  const std::span<const Member> droppable = set_.droppable();
  if (set_.null_basis().columns > 0)
    linalg::add_product(-1, set_.null_basis(), slopes.subspan(droppable.size()), step_);
  if (droppable.empty()) return;
  meet_droppable_members(program, rates_);
  for (int place = 0; place < length(droppable); ++place) slopes[place] = -(slopes[place] + rates_[place]);
  linalg::solve_upper(set_.triangle(), slopes);
  for (int place = 0; place < length(droppable); ++place)
    multipliers_[droppable[place].constraint] = slopes[place];
}

// The dual method needs every multiplier within its range.
bool DenseSolver::drop_misplaced_members(const Program& program) {
  const int changes_before = changes_;
  for (int place = length(set_.droppable()) - 1; place >= 0; --place) {
    const Member member = set_.droppable()[place];
    const Interval range = multiplier_range(program, member);
    const double multiplier = multipliers_[member.constraint];
    if (multiplier < range.lowest) drop(place, range.lowest);
    if (multiplier > range.highest) drop(place, range.highest);
  }
  return changes_ > changes_before;
}

void DenseSolver::drop(int place, double multiplier) {
  const int constraint = set_.droppable()[place].constraint;
  multipliers_[constraint] = multiplier;
  states_[constraint] = State::outside;
  set_.drop(place);
  ++changes_;
}

// The equalities' multipliers take up what the others leave of the gradient.
void DenseSolver::price_equalities(const Program& program) {
  const std::span<const Member> permanent = set_.permanent();
  if (permanent.empty()) return;
  const Span remainder = direction_;
  linalg::copy(program.gradient, remainder);
  linalg::add_product(1, program.hessian.matrix().all(), step_, remainder);
  for (const Member member : permanent) multipliers_[member.constraint] = 0;
  for (int constraint = 0; constraint < program.constraints(); ++constraint) {
    if (multipliers_[constraint] != 0) program.normal(constraint).add_to(remainder, multipliers_[constraint]);
  }
  set_.elimination().find_combination(length(permanent), remainder, image_);
  for (int place = 0; place < length(permanent); ++place)
    multipliers_[permanent[place].constraint] = -image_[place];
}

}  // namespace n4mcl::qp
