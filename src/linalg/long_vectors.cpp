#include "linalg/long_vectors.hpp"

#include <array>

namespace n4mcl::linalg::long_vectors {
namespace {

// Independent partial sums: enough to keep the adders of today's processors busy.
constexpr std::size_t lanes = 8;

}  // namespace

double dot(ConstSpan x, ConstSpan y) {
  std::array<double, lanes> sums{};
  const double* first = x.data();
  const double* second = y.data();
  for (std::size_t blocks = x.size() / lanes; blocks > 0; --blocks, first += lanes, second += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += first[lane] * second[lane];
  }
  double rest = 0;
  for (std::size_t k = 0; k < x.size() % lanes; ++k) rest += first[k] * second[k];
  return (((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))) + rest;
}

void add_multiple(double alpha, ConstSpan x, Span y) {
  if (alpha == 0) return;
  const double* const from = x.data();
  double* const to = y.data();
  for (std::size_t k = 0, size = x.size(); k < size; ++k) to[k] += alpha * from[k];
}

void rotate(Span x, Span y, double cosine, double sine) {
  double* const first = x.data();
  double* const second = y.data();
  for (std::size_t k = 0, size = x.size(); k < size; ++k) {
    const double entry = first[k];
    first[k] = cosine * entry + sine * second[k];
    second[k] = cosine * second[k] - sine * entry;
  }
}

}  // namespace n4mcl::linalg::long_vectors
