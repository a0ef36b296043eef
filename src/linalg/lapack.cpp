#include "linalg/lapack.hpp"

#include "linalg/vectors.hpp"

extern "C" {
void dgetrf_(const int*, const int*, double*, const int*, int*, int*);
void dgetri_(const int*, double*, const int*, const int*, double*, const int*, int*);
void dsytrf_(const char*, const int*, double*, const int*, int*, double*, const int*, int*, std::size_t);
void dsytrs_(const char*, const int*, const int*, const double*, const int*, const int*, double*, const int*,
             int*, std::size_t);
}

namespace n4mcl::linalg::lapack {
namespace {

constexpr int block_size = 64;  // DGETRI and DSYTRF work by blocks of columns, given room for one.

}  // namespace

bool Inverter::invert(Block a) {
  if (a.rows == 0) return true;
  const int work_size = block_size * a.rows;
  pivots_.resize(a.rows);
  work_.resize(work_size);
  int info = 0;
  dgetrf_(&a.rows, &a.rows, a.data, &a.stride, pivots_.data(), &info);
  if (info == 0) dgetri_(&a.rows, a.data, &a.stride, pivots_.data(), work_.data(), &work_size, &info);
  return info == 0;
}

bool IndefiniteFactors::factorise(const Matrix& a) {
  factors_ = a;
  const int order = a.rows();
  pivots_.resize(order);
  if (order == 0) return true;
  if (!all_finite(a.entries())) return false;
  const int work_size = block_size * order;
  work_.resize(work_size);
  int info = 0;
  dsytrf_("L", &order, factors_.entries().data(), &order, pivots_.data(), work_.data(), &work_size, &info, 1);
  return info == 0;
}

// A pair of negative entries in IPIV marks a 2 by 2 pivot, which has one eigenvalue of each sign.
int IndefiniteFactors::negative_eigenvalues() const {
  int count = 0;
  for (int k = 0; k < length(pivots_); k += pivots_[k] < 0 ? 2 : 1)
    count += static_cast<int>(pivots_[k] < 0 || factors_(k, k) < 0);
  return count;
}

void IndefiniteFactors::solve(Span x) const {
  const int order = factors_.rows();
  if (order == 0) return;
  constexpr int columns = 1;
  int info = 0;
  dsytrs_("L", &order, &columns, factors_.entries().data(), &order, pivots_.data(), x.data(), &order, &info,
          1);
}

}  // namespace n4mcl::linalg::lapack
