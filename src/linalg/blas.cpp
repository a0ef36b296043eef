#include "linalg/blas.hpp"

#include <algorithm>

// Each character argument has a hidden length at the end of the list.
extern "C" {
void dgemv_(const char*, const int*, const int*, const double*, const double*, const int*, const double*,
            const int*, const double*, double*, const int*, std::size_t);
void dger_(const int*, const int*, const double*, const double*, const int*, const double*, const int*,
           double*, const int*);
void dsymv_(const char*, const int*, const double*, const double*, const int*, const double*, const int*,
            const double*, double*, const int*, std::size_t);
void dsyr2_(const char*, const int*, const double*, const double*, const int*, const double*, const int*,
            double*, const int*, std::size_t);
void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*, const double*,
            const int*, const double*, const int*, const double*, double*, const int*, std::size_t,
            std::size_t);
void dsyrk_(const char*, const char*, const int*, const int*, const double*, const double*, const int*,
            const double*, double*, const int*, std::size_t, std::size_t);
void dtrsm_(const char*, const char*, const char*, const char*, const int*, const int*, const double*,
            const double*, const int*, double*, const int*, std::size_t, std::size_t, std::size_t,
            std::size_t);
}

namespace n4mcl::linalg::blas {
namespace {

constexpr int unit_step = 1;
constexpr double one = 1;

bool is_empty(ConstBlock block) { return block.rows == 0 || block.columns == 0; }

// A product over an empty inner dimension is zero.
void keep_multiple(double beta, Span y) {
  std::transform(y.begin(), y.end(), y.begin(),
                 [beta](double entry) { return beta == 0 ? 0 : beta * entry; });
}

}  // namespace

void gemv(double alpha, Form form, ConstBlock a, ConstSpan x, double beta, Span y) {
  if (is_empty(a)) return keep_multiple(beta, y.first(form == Form::plain ? a.rows : a.columns));
  const char code = static_cast<char>(form);
  dgemv_(&code, &a.rows, &a.columns, &alpha, a.data, &a.stride, x.data(), &unit_step, &beta, y.data(),
         &unit_step, 1);
}

void ger(double alpha, ConstSpan x, ConstSpan y, Block a) {
  if (is_empty(a)) return;
  dger_(&a.rows, &a.columns, &alpha, x.data(), &unit_step, y.data(), &unit_step, a.data, &a.stride);
}

void symv(double alpha, ConstBlock a, ConstSpan x, Span y) {
  if (is_empty(a)) return;
  constexpr double zero = 0;
  dsymv_("L", &a.rows, &alpha, a.data, &a.stride, x.data(), &unit_step, &zero, y.data(), &unit_step, 1);
}

void syr2(double alpha, ConstSpan x, ConstSpan y, Block a) {
  if (is_empty(a)) return;
  dsyr2_("L", &a.rows, &alpha, x.data(), &unit_step, y.data(), &unit_step, a.data, &a.stride, 1);
}

void gemm(double alpha, Form form_a, ConstBlock a, Form form_b, ConstBlock b, double beta, Block c) {
  if (is_empty(c)) return;
  const int inner = form_a == Form::plain ? a.columns : a.rows;
  if (inner == 0) {
    for (int column = 0; column < c.columns; ++column) keep_multiple(beta, c.column(column));
    return;
  }
  const char code_a = static_cast<char>(form_a);
  const char code_b = static_cast<char>(form_b);
  dgemm_(&code_a, &code_b, &c.rows, &c.columns, &inner, &alpha, a.data, &a.stride, b.data, &b.stride, &beta,
         c.data, &c.stride, 1, 1);
}

void syrk(Triangle triangle, double alpha, ConstBlock a, Block c) {
  if (is_empty(a)) return;
  const char code = static_cast<char>(triangle);
  dsyrk_(&code, "N", &a.rows, &a.columns, &alpha, a.data, &a.stride, &one, c.data, &c.stride, 1, 1);
}

void trsm(Side side, Triangle triangle, Form form, ConstBlock a, Block b) {
  if (is_empty(b)) return;
  const char side_code = static_cast<char>(side);
  const char triangle_code = static_cast<char>(triangle);
  const char form_code = static_cast<char>(form);
  dtrsm_(&side_code, &triangle_code, &form_code, "N", &b.rows, &b.columns, &one, a.data, &a.stride, b.data,
         &b.stride, 1, 1, 1, 1);
}

}  // namespace n4mcl::linalg::blas
