// Tells noise from smooth variation in a function's values at a few points of one line.
//
// The values are expanded in the polynomials that are orthonormal on those points. The coefficients of a
// smooth function fall steeply with the degree; those of noise all have its standard deviation. This is the
// difference table of More and Wild (2011), for points that need not be evenly spaced.
#pragma once

#include <array>

#include "linalg/vectors.hpp"

namespace n4mcl::core {

struct NoiseReading {
  enum class Kind {
    frozen,     // The values repeat: the function is constant, or has too few digits to show so short a move.
    undecided,  // The coefficients are still falling, and one more point may settle it.
    clean,      // They have fallen to the rounding of double precision.
    noisy
  };

  Kind kind = Kind::undecided;
  double deviation = 0;  // These two if it is noisy.
  int samples = 0;       // The degrees of freedom behind that estimate.
  double magnitude = 0;  // Of the values, with which the noise may grow.
  double variation = 0;  // Over a unit of t, or 0 if the noise hides it.
  std::array<double, 2>
      last_terms{};  // The two highest coefficients: samples of the noise, with their signs.
};

class NoiseTable {
 public:
  static constexpr int fewest_points = 3;

  // The values of t, all different, with the base's first.
  explicit NoiseTable(linalg::ConstSpan nodes);

  NoiseReading read(linalg::ConstSpan values) const;

 private:
  linalg::Vector expand(linalg::ConstSpan values) const;

  linalg::Matrix polynomials_;  // One column a degree.
  double width_;
};

}  // namespace n4mcl::core
