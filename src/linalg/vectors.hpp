// Arithmetic on vectors: loops in line while a call would cost more than the work.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "linalg/blas.hpp"
#include "linalg/long_vectors.hpp"
#include "linalg/matrix.hpp"

namespace n4mcl::linalg {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double machine_epsilon = std::numeric_limits<double>::epsilon();

// From this length on, vector instructions repay a call.
inline constexpr std::size_t blas_length = 24;

template <class Container>
int length(const Container& container) {
  return static_cast<int>(container.size());
}

// The length is that of x; y may be longer.
inline double dot(ConstSpan x, ConstSpan y) {
  if (x.size() >= blas_length) return long_vectors::dot(x, y);
  double sum = 0;
  for (std::size_t k = 0; k < x.size(); ++k) sum += x[k] * y[k];
  return sum;
}

// y += alpha x
inline void add_multiple(double alpha, ConstSpan x, Span y) {
  if (x.size() >= blas_length) return long_vectors::add_multiple(alpha, x, y);
  for (std::size_t k = 0; k < x.size(); ++k) y[k] += alpha * x[k];
}

// (x, y) = (cosine x + sine y, cosine y - sine x)
inline void rotate(Span x, Span y, double cosine, double sine) {
  if (x.size() >= blas_length) return long_vectors::rotate(x, y, cosine, sine);
  for (std::size_t k = 0; k < x.size(); ++k) {
    const double first = x[k];
    x[k] = cosine * first + sine * y[k];
    y[k] = cosine * y[k] - sine * first;
  }
}

inline void scale(double factor, Span x) {
  for (double& entry : x) entry *= factor;
}

inline void copy(ConstSpan from, Span to) { copy_entries(from.data(), from.size(), to.data()); }
inline void fill(Span x, double value) { fill_entries(x.data(), x.size(), value); }
inline double norm(ConstSpan x) { return std::sqrt(dot(x, x)); }

inline double largest_magnitude(ConstSpan x) {
  double largest = 0;
  for (const double entry : x) largest = std::max(largest, std::abs(entry));
  return largest;
}

inline bool all_finite(ConstSpan x) {
  return std::all_of(x.begin(), x.end(), [](double entry) { return std::isfinite(entry); });
}

}  // namespace n4mcl::linalg
