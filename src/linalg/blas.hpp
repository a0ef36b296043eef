// Typed calls of BLAS. Empty matrices are allowed, and never reach it: its error handler stops the program.
//
// Level 1 is never called: old programs have a DDOT or DAXPY of their own, often with other arguments, and
// the linker would give us theirs. long_vectors.hpp stands in for it.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::linalg::blas {

enum class Form : char { plain = 'N', transposed = 'T' };
enum class Side : char { left = 'L', right = 'R' };
enum class Triangle : char { upper = 'U', lower = 'L' };

// y = alpha form(a) x + beta y
void gemv(double alpha, Form form, ConstBlock a, ConstSpan x, double beta, Span y);
// a += alpha x y'
void ger(double alpha, ConstSpan x, ConstSpan y, Block a);
// y = alpha a x, and a += alpha (x y' + y x'), for a symmetric a that is held in its lower triangle.
void symv(double alpha, ConstBlock a, ConstSpan x, Span y);
void syr2(double alpha, ConstSpan x, ConstSpan y, Block a);
// c = alpha form(a) form(b) + beta c
void gemm(double alpha, Form form_a, ConstBlock a, Form form_b, ConstBlock b, double beta, Block c);
// One triangle of c += alpha a a'
void syrk(Triangle triangle, double alpha, ConstBlock a, Block c);
// b = form(a)^-1 b on the left, or b form(a)^-1 on the right, for triangular a.
void trsm(Side side, Triangle triangle, Form form, ConstBlock a, Block b);

}  // namespace n4mcl::linalg::blas
