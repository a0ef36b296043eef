// The loops of vectors.hpp, in a form that the compiler turns into vector instructions. Lengths are that of
// x.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::linalg::long_vectors {

double dot(ConstSpan x, ConstSpan y);
void add_multiple(double alpha, ConstSpan x, Span y);
void rotate(Span x, Span y, double cosine, double sine);

}  // namespace n4mcl::linalg::long_vectors
