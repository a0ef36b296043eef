#include "qp/sparse/kkt_system.hpp"

namespace n4mcl::qp {
namespace {

// Negative curvature is first overcome by this factor where the pivots show it. The worst direction then
// moves elsewhere, so the factor grows with each round.
constexpr double first_overshoot = 8;
constexpr double overshoot_growth = 3;
constexpr int most_local_rounds = 8;

// A step bends down too much if its curvature is this share of its slope.
constexpr double tolerated_bending = 0.3;

// Where the pivots do not help, every term gets one share. It is sought by this factor, from just below the
// last one needed.
constexpr double share_growth = 4;
constexpr double first_share = 1.0 / 64;
constexpr double least_share = 1e-6;
constexpr double greatest_first_share = 0.15;
constexpr double hopeless_share = 1e12;

// See KktFactors. It starts near the root of the rounding error, and moves by the factor, within the limits,
// whenever one of its two errors is so many times the other.
constexpr double first_regularisation = 1e-9;
constexpr double least_regularisation = 1e-13;
constexpr double greatest_regularisation = 1e-6;
constexpr double regularisation_factor = 3;
constexpr double imbalance = 30;
// A row gives way by its multiplier times the regularisation. Multipliers count from so many times the reach.
constexpr double large_multiplier = 100;

// Refinement gives up on a direction that removes less than this share of the squared residual: the system
// has no solution.
constexpr double least_progress = 0.05;
constexpr int most_refinements = 20;

}  // namespace

KktSystem::KktSystem(ScaledProgram& program)
    : program_(program),
      factors_(program),
      convexifier_(program.hessian),
      stiffness_(program.constraints()),
      regularisation_(first_regularisation),
      residual_(stiffness_.size()) {}

void KktSystem::renew(bool has_pattern_grown, const linalg::Deadline* deadline) {
  deadline_ = deadline;
  outdate(has_pattern_grown);
  convexifier_.forget(true);
}

void KktSystem::forget_convexification() {
  if (!convexifier_.has_acted()) return;
  program_.restore_hessian();
  convexifier_.forget(false);
  is_factorised_ = false;
}

void KktSystem::expect(ConstSpan multipliers) {
  multiplier_scale_ =
      std::max(1.0, linalg::largest_magnitude(multipliers) / (large_multiplier * program_.reach));
}

bool KktSystem::factorise(ConstSpan stiffness, ConstSpan centre) {
  if (is_factorised_ && std::ranges::equal(stiffness, stiffness_)) return true;
  if (!is_analysed_) factors_.analyse();
  is_analysed_ = true;
  linalg::copy(stiffness, stiffness_);
  double overshoot = first_overshoot;
  for (int round = 0; !try_factors(); ++round, overshoot *= overshoot_growth) {
    if (convexifier_.least_share() > hopeless_share) return false;
    const bool is_local =
        round < most_local_rounds && factors_.blame_negative_pivots(convexifier_, overshoot);
    program_.add_curvature(centre, [&] {
      if (!is_local || !convexifier_.raise_blamed()) raise_all_shares();
    });
  }
  return true;
}

bool KktSystem::straighten(ConstSpan step) {
  linalg::Vector product(step.size());
  program_.hessian.add_product(step, product);
  const double curvature = linalg::dot(step, product);
  if (!(curvature < -tolerated_bending * std::abs(linalg::dot(program_.gradient, step)))) return false;
  SparseRows direction;
  direction.append_nonzeros(step);
  convexifier_.blame(direction[0], -first_overshoot * curvature);
  if (!convexifier_.raise_blamed()) return false;
  is_factorised_ = false;
  return true;
}

bool KktSystem::try_factors() {
  if (deadline_ != nullptr) deadline_->check();
  return is_factorised_ = factors_.factorise(stiffness_, regularisation_ / multiplier_scale_);
}

void KktSystem::raise_all_shares() {
  if (convexifier_.least_share() > 0) {
    last_share_ = share_growth * convexifier_.least_share();
  } else {
    last_share_ = last_share_ > 0 ? std::clamp(last_share_ / share_growth, least_share, greatest_first_share)
                                  : first_share;
  }
  convexifier_.raise_all(last_share_);
}

void KktSystem::multiply(ConstSpan x, Span product) const {
  const int variables = program_.variables();
  linalg::fill(product, 0);
  program_.hessian.add_product(x, product);
  for (int constraint = variables; constraint < program_.constraints(); ++constraint) {
    if (stiffness_[constraint] == 0) continue;
    const SparseRow row = program_.rows[constraint - variables];
    row.add_to(product, x[constraint]);
    product[constraint] = row.dot(x) - x[constraint] / stiffness_[constraint];
  }
  for (int variable = 0; variable < variables; ++variable)
    product[variable] = is_present(variable) ? product[variable] + stiffness_[variable] * x[variable] : 0;
}

void KktSystem::solve_roughly(Span x) {
  for (int constraint = 0; constraint < length(x); ++constraint) {
    if (!is_present(constraint)) x[constraint] = 0;
  }
  factors_.solve(x);
}

void KktSystem::solve(Span x, double tolerance) {
  linalg::copy(x, residual_);
  solve_roughly(x);
  if (images_.empty()) images_.emplace_back(x.size());
  multiply(x, images_[0]);
  for (int constraint = 0; constraint < length(x); ++constraint)
    residual_[constraint] = is_present(constraint) ? residual_[constraint] - images_[0][constraint] : 0;
  if (linalg::largest_magnitude(residual_) <= tolerance) return;
  balance_regularisation(x);
  refine(x, tolerance);
}

// The residual has the error of the Hessian in its first part, and that of the rows in its second. Their
// products with the solution are both errors in the objective, and can be compared.
void KktSystem::balance_regularisation(ConstSpan x) {
  double of_hessian = 0;
  double of_rows = 0;
  for (int k = 0; k < length(x); ++k)
    (k < program_.variables() ? of_hessian : of_rows) += std::abs(x[k] * residual_[k]);
  if (of_hessian > imbalance * of_rows) regularisation_ *= regularisation_factor;
  if (of_rows > imbalance * of_hessian) regularisation_ /= regularisation_factor;
  regularisation_ = std::clamp(regularisation_, least_regularisation, greatest_regularisation);
}

// The generalised conjugate residual method, with the regularised factors as its preconditioner. Plain
// refinement would crawl where the rows have a singular value below the root of the regularisation.
void KktSystem::refine(Span x, double tolerance) {
  for (int count = 0; count < most_refinements && linalg::largest_magnitude(residual_) > tolerance; ++count) {
    if (length(directions_) == count) directions_.emplace_back(x.size());
    if (length(images_) == count) images_.emplace_back(x.size());
    const Span direction = directions_[count];
    const Span image = images_[count];
    linalg::copy(residual_, direction);
    factors_.solve(direction);
    multiply(direction, image);
    for (int earlier = 0; earlier < count; ++earlier) {
      const double overlap = linalg::dot(image, images_[earlier]);
      linalg::add_multiple(-overlap, images_[earlier], image);
      linalg::add_multiple(-overlap, directions_[earlier], direction);
    }
    const double size = linalg::norm(image);
    const double removed = linalg::dot(residual_, image) / size;
    if (!(removed * removed > least_progress * linalg::dot(residual_, residual_))) return;
    linalg::scale(1 / size, image);
    linalg::scale(1 / size, direction);
    linalg::add_multiple(removed, direction, x);
    linalg::add_multiple(-removed, image, residual_);
  }
}

}  // namespace n4mcl::qp
