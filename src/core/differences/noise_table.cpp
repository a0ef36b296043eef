#include "core/differences/noise_table.hpp"

namespace n4mcl::core {
namespace {

using linalg::ConstSpan;
using linalg::Vector;

// A coefficient belongs to the smooth part if it is this many times those after it. Noise does that by chance
// three times in a hundred, at the price of one more point.
constexpr double smooth_ratio = 20;

// A long sum in double precision errs by up to this many roundings of its terms.
constexpr double clean_roundings = 100;

// A coefficient shows variation if it is this many standard deviations.
constexpr double significant = 5;

double root_mean_square(ConstSpan entries) { return linalg::norm(entries) / std::sqrt(entries.size()); }

bool is_frozen(ConstSpan values) {
  int repeats = 0;
  for (int k = 1; k < linalg::length(values); ++k) repeats += static_cast<int>(values[k] == values[k - 1]);
  return 2 * repeats >= linalg::length(values) - 1;
}

}  // namespace

// Each polynomial is t times the one before, made orthogonal to all before it.
NoiseTable::NoiseTable(ConstSpan nodes)
    : polynomials_(linalg::length(nodes), linalg::length(nodes)), width_(linalg::largest_magnitude(nodes)) {
  for (int degree = 0; degree < polynomials_.columns(); ++degree) {
    const linalg::Span column = polynomials_.column(degree);
    for (int k = 0; k < linalg::length(nodes); ++k)
      column[k] = degree == 0 ? 1 : polynomials_(k, degree - 1) * nodes[k] / width_;
    for (int lower = 0; lower < degree; ++lower) {
      linalg::add_multiple(-linalg::dot(polynomials_.column(lower), column), polynomials_.column(lower),
                           column);
    }
    linalg::scale(1 / linalg::norm(column), column);
  }
}

// The base's value is taken off first, so that its size brings no rounding into the coefficients.
Vector NoiseTable::expand(ConstSpan values) const {
  Vector coefficients(values.size());
  for (int degree = 0; degree < linalg::length(values); ++degree) {
    for (int k = 1; k < linalg::length(values); ++k)
      coefficients[degree] += polynomials_(k, degree) * (values[k] - values[0]);
  }
  return coefficients;
}

NoiseReading NoiseTable::read(ConstSpan values) const {
  if (is_frozen(values)) return {.kind = NoiseReading::Kind::frozen};
  const Vector expansion = expand(values);
  const ConstSpan coefficients = expansion;
  const int last = linalg::length(values) - 1;
  int first = 2;  // The first degree that is noise.
  // Near a minimum the odd coefficients of a smooth function are small too. So a later one also counts as
  // smooth if two or more small ones follow it.
  for (int degree = first; degree < last; ++degree) {
    const bool is_smooth =
        std::abs(coefficients[degree]) > smooth_ratio * root_mean_square(coefficients.subspan(degree + 1));
    if (is_smooth && (degree == first || degree + 2 <= last)) first = degree + 1;
  }
  NoiseReading reading{.deviation = root_mean_square(coefficients.subspan(first)),
                       .samples = last - first + 1};
  reading.magnitude = root_mean_square(values);
  const double slope = std::abs(coefficients[1]) / width_;
  const double rounding = linalg::machine_epsilon * (std::abs(values[0]) + slope);
  const double visible = significant * std::max(reading.deviation, rounding);
  if (slope * width_ > (reading.samples > 2 ? 1 : smooth_ratio) * visible) reading.variation = slope;
  if (first > 2 && reading.samples > 1 && std::abs(coefficients[2]) > visible)
    reading.variation = std::max(reading.variation, std::abs(coefficients[2]) / (width_ * width_));
  if (reading.deviation <= clean_roundings * rounding) {
    reading.kind = NoiseReading::Kind::clean;
  } else if (reading.samples > 1) {
    reading.kind = NoiseReading::Kind::noisy;
    reading.last_terms = {coefficients[last - 1], coefficients[last]};
  }
  return reading;
}

}  // namespace n4mcl::core
