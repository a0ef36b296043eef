#include "linalg/lapack.hpp"

extern "C" {
void dgetrf_(const int*, const int*, double*, const int*, int*, int*);
void dgetri_(const int*, double*, const int*, const int*, double*, const int*, int*);
}

namespace n4mcl::linalg::lapack {

bool Inverter::invert(Block a) {
  if (a.rows == 0) return true;
  constexpr int block_size = 64;  // DGETRI works by blocks of columns, given room for one.
  const int work_size = block_size * a.rows;
  pivots_.resize(a.rows);
  work_.resize(work_size);
  int info = 0;
  dgetrf_(&a.rows, &a.rows, a.data, &a.stride, pivots_.data(), &info);
  if (info == 0) dgetri_(&a.rows, a.data, &a.stride, pivots_.data(), work_.data(), &work_size, &info);
  return info == 0;
}

}  // namespace n4mcl::linalg::lapack
