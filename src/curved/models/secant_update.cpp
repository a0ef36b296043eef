#include "curved/models/secant_update.hpp"

#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// With the step s and the residual r = y - B s, the rank-one update r r' / r's needs this cosine between
// them.
constexpr double least_cosine_if_quadratic = 1e-6;
constexpr double least_steady_cosine = 0.3;

// The BFGS update does not depend on the scales, so only rounding limits its cosines.
constexpr double least_bfgs_cosine = 1e-8;
// The rank-one update learns faster, and is kept until its term is this many times as large.
constexpr double rank_one_preference = 3;

// A residual is exact if its noise is below this share of it. r's is significant at two standard deviations.
constexpr double exact_share = 1e-4;
constexpr double significant_squared = 4;

// At each step this share of what was explored is forgotten. An update grows at most as 1 / (2 sqrt(share)).
constexpr double forgetting = 1e-2;
constexpr double forgetting_if_quadratic = 1e-3;

// B + (r c' + c r') / c's - r's c c' / (c's)^2, which changes B v only as far as v has a part along c or r.
// Powell's symmetric update has c = s, and is the least change that meets the secant equation.
void update_along(Matrix& block, ConstSpan direction, ConstSpan step, ConstSpan residual) {
  const double overlap = linalg::dot(direction, step);
  const double along = linalg::dot(residual, step);
  linalg::add_outer_product(1 / overlap, residual, direction, block.all());
  linalg::add_outer_product(1 / overlap, direction, residual, block.all());
  linalg::add_outer_product(-along / overlap / overlap, direction, direction, block.all());
}

// B + y y' / s'y - B s s'B / s'B s, if both curvatures are positive and its new term is much less than the
// rival's.
bool update_by_bfgs(Matrix& block, ConstSpan step, ConstSpan residual, double rival_term) {
  Vector product(step.size());
  linalg::multiply_transposed(block.all(), step, product);
  Vector change = product;
  linalg::add_multiple(1, residual, change);
  const double found = linalg::dot(step, change);
  const double expected = linalg::dot(step, product);
  const double least = least_bfgs_cosine * linalg::norm(step);
  if (!(found > least * linalg::norm(change) && expected > least * linalg::norm(product))) return false;
  if (rank_one_preference * linalg::dot(change, change) >= found * rival_term) return false;
  linalg::add_outer_product(1 / found, change, change, block.all());
  linalg::add_outer_product(-1 / expected, product, product, block.all());
  return true;
}

}  // namespace

void update_boldly(Matrix& block, ConstSpan step, ConstSpan residual, bool is_quadratic, double noise) {
  const double along = linalg::dot(residual, step);
  const double residual_squared = linalg::dot(residual, residual);
  // One entry's share of the noise makes an error of that much, times the step's length, in r's.
  const bool is_significant =
      along * along * length(step) > significant_squared * noise * noise * linalg::dot(step, step);
  const bool is_rank_one_safe =
      is_significant &&
      suits_rank_one(step, residual, is_quadratic ? least_cosine_if_quadratic : least_rank_one_cosine);
  const bool is_exact = is_quadratic && noise * noise <= exact_share * exact_share * residual_squared;
  const double rank_one_term = is_rank_one_safe ? residual_squared / std::abs(along) : linalg::infinity;
  if (!is_exact && update_by_bfgs(block, step, residual, rank_one_term)) return;
  if (is_rank_one_safe) return linalg::add_outer_product(1 / along, residual, residual, block.all());
  update_along(block, step, step, residual);
}

// Along the new part of the step, the earlier secant equations stay true (Schnabel's projected update).
void update_steadily(Matrix& block, Matrix& unexplored, ConstSpan step, ConstSpan residual, bool is_quadratic,
                     double noise) {
  Vector new_part(step.size());
  linalg::multiply_transposed(unexplored.all(), step, new_part);
  linalg::add_outer_product(-1 / linalg::dot(new_part, step), new_part, new_part, unexplored.all());
  const double forgotten = is_quadratic ? forgetting_if_quadratic : forgetting;
  linalg::scale(1 - forgotten, unexplored.entries());
  for (int k = 0; k < length(step); ++k) unexplored(k, k) += forgotten;

  if (linalg::norm(residual) <= noise) return;
  if (suits_rank_one(step, residual, least_steady_cosine))
    return linalg::add_outer_product(1 / linalg::dot(residual, step), residual, residual, block.all());
  update_along(block, new_part, step, residual);
}

}  // namespace n4mcl::curved
