#include "curved/convexification.hpp"

#include "curved/knob.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

using linalg::Block;
using linalg::Span;

constexpr int panel_width = 32;  // Columns eliminated between two level-3 updates.

// A pivot below this share of the diagonal entry it came from is rounding error.
constexpr double pivot_noise = 1e-14;

// Gill and Murray's bound on the squared entries of the factor. A positive definite matrix meets it unaided.
double growth_bound(Block matrix, int first, int end) {
  double diagonal = 0;
  double off_diagonal = 0;
  for (int column = first; column < end; ++column) {
    diagonal = std::max(diagonal, std::abs(matrix(column, column)));
    off_diagonal = std::max(off_diagonal,
                            linalg::largest_magnitude(matrix.column(column).subspan(first, column - first)));
  }
  return std::max(diagonal, off_diagonal / (end - first));
}

// Eliminates the columns from end - 1 down to first. `added` comes in holding the original diagonal.
void eliminate(Block matrix, int first, int end, double floor, Span added) {
  if (first == end) return;
  const double bound = growth_bound(matrix, first, end);
  for (int panel_end = end; panel_end > first; panel_end -= panel_width) {
    const int panel_first = std::max(first, panel_end - panel_width);
    const int updated_from = panel_first >= static_cast<int>(linalg::blas_length) ? panel_first : 0;
    for (int k = panel_end - 1; k >= panel_first; --k) {
      const Span above = matrix.column(k).first(k);
      const double coupling = linalg::largest_magnitude(above.subspan(first));
      const double natural = matrix(k, k);
      const double pivot =
          std::max({natural, -KNOB(reflect, 1) * natural, floor, pivot_noise * std::abs(added[k]),
                    coupling > 0 ? coupling * coupling / bound : 0});
      added[k] = pivot - natural;
      matrix(k, k) = std::sqrt(pivot);
      linalg::scale(1 / matrix(k, k), above);
      for (int column = updated_from; column < k; ++column) {
        if (above[column] == 0) continue;
        linalg::add_multiple(-above[column], above.first(column + 1), matrix.column(column));
      }
    }
    linalg::blas::syrk(linalg::blas::Triangle::upper, -1,
                       matrix.block(0, panel_first, updated_from, panel_end - panel_first),
                       matrix.block(0, 0, updated_from, updated_from));
  }
}

}  // namespace

void factorise_convexified(Block matrix, int first_free, double floor, Span added) {
  for (int k = 0; k < matrix.columns; ++k) added[k] = matrix(k, k);
  eliminate(matrix, first_free, matrix.columns, floor, added);
  eliminate(matrix, 0, first_free, floor, added);
}

}  // namespace n4mcl::curved
