#include "linalg/symmetric.hpp"

#include "linalg/vectors.hpp"

extern "C" {
void dpotrf_(const char*, const int*, double*, const int*, int*, std::size_t);
void dsygvd_(const int*, const char*, const char*, const int*, double*, const int*, double*, const int*,
             double*, double*, const int*, int*, const int*, int*, std::size_t, std::size_t);
}

namespace n4mcl::linalg {

bool factorise_cholesky(Block matrix) {
  const int order = matrix.rows;
  if (order >= static_cast<int>(blas_length)) {
    int failure = 0;
    dpotrf_("L", &order, matrix.data, &matrix.stride, &failure, 1);
    return failure == 0 && std::isfinite(matrix(order - 1, order - 1));
  }
  for (int k = 0; k < order; ++k) {
    if (!(matrix(k, k) > 0)) return false;
    matrix(k, k) = std::sqrt(matrix(k, k));
    scale(1 / matrix(k, k), matrix.column(k).subspan(k + 1));
    for (int column = k + 1; column < order; ++column) {
      for (int row = column; row < order; ++row) matrix(row, column) -= matrix(row, k) * matrix(column, k);
    }
  }
  return true;
}

int Eigensystem::find_negative(ConstBlock matrix, Block metric) {
  const int order = matrix.rows;
  vectors_.reset(order, order);
  values_.resize(order);
  for (int column = 0; column < order; ++column) {
    const ConstSpan upper = matrix.column(column).first(column + 1);
    if (!all_finite(upper) || !all_finite(metric.column(column).first(column + 1))) return 0;
    copy(upper, vectors_.column(column));
  }
  if (order == 0) return 0;
  if (order == 1) {
    values_[0] = matrix(0, 0) / metric(0, 0);
    vectors_(0, 0) = 1 / std::sqrt(metric(0, 0));
    return static_cast<int>(values_[0] < 0);
  }
  // The sizes that DSYGVD asks for when it computes vectors.
  const int work_size = 1 + 6 * order + 2 * order * order;
  const int integer_work_size = 3 + 5 * order;
  work_.resize(work_size);
  integer_work_.resize(integer_work_size);
  int failure = 0;
  constexpr int standard_form = 1;
  dsygvd_(&standard_form, "V", "U", &order, vectors_.entries().data(), &order, metric.data, &metric.stride,
          values_.data(), work_.data(), &work_size, integer_work_.data(), &integer_work_size, &failure, 1, 1);
  if (failure != 0) return 0;
  return static_cast<int>(std::lower_bound(values_.begin(), values_.end(), 0.0) - values_.begin());
}

}  // namespace n4mcl::linalg
