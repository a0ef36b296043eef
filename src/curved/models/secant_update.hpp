// Updates of a small symmetric matrix B after which B step = change. Each takes residual = change - B step.
#pragma once

#include "curved/storage.hpp"

namespace n4mcl::curved {

// The rank-one update r r' / r's is exact on quadratics, but grows as 1 / cos(r, s).
inline constexpr double least_rank_one_cosine = 3e-3;

inline bool suits_rank_one(ConstSpan step, ConstSpan residual, double least_cosine) {
  const double along = linalg::dot(residual, step);
  return along * along >
         least_cosine * least_cosine * linalg::dot(residual, residual) * linalg::dot(step, step);
}

// The rank-one update wherever it is defined, BFGS where that changes B much less, and Powell's where neither
// is safe. It learns fastest, and now and then adds a term far too large. `noise` is the error in the
// residual.
void update_boldly(Matrix& block, ConstSpan step, ConstSpan residual, bool is_quadratic, double noise);

// Its terms are never many times |residual| / |step|. `unexplored` starts as the identity, and is nearly the
// projector on the directions that no recent step has taken.
void update_steadily(Matrix& block, Matrix& unexplored, ConstSpan step, ConstSpan residual, bool is_quadratic,
                     double noise);

}  // namespace n4mcl::curved
