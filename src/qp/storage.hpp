// The storage that the QP solvers work in.
#pragma once

#include "linalg/small_vector.hpp"
#include "linalg/sparse_rows.hpp"

namespace n4mcl::qp {

using linalg::ConstSpan;
using linalg::length;
using linalg::Matrix;
using linalg::Span;
using linalg::SparseRow;
using linalg::SparseRows;

using Vector = linalg::SmallVector<double>;
using Indices = linalg::SmallVector<int>;

}  // namespace n4mcl::qp
