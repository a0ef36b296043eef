#pragma once

#include <array>
#include <complex>

#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

// The complex power that enters a branch at one end. With y the series admittance, t the tap, v and w the
// voltage magnitudes at this end and at the other, and d their angle difference net of the phase shift,
//
//   S = conj(y + jb/2) v^2 / t^2  -  conj(y) v w exp(jd) / t,
//
// where the first term has no t at the end without the transformer.
class BranchEnd {
 public:
  // This end's angle and magnitude, then the other end's.
  using Voltages = std::array<double, 4>;

  BranchEnd(const Branch& branch, bool at_from)
      : own_(std::conj(1.0 / branch.impedance + std::complex(0.0, branch.charging / 2)) /
             (at_from ? branch.tap * branch.tap : 1)),
        mutual_(-std::conj(1.0 / branch.impedance) / branch.tap),
        shift_(at_from ? branch.shift : -branch.shift) {}

  std::complex<double> power(const Voltages& voltages) const {
    const auto [angle, v, other_angle, w] = voltages;
    return v * (own_ * v + turned(angle - other_angle) * w);
  }

  std::array<std::complex<double>, 4> derivatives(const Voltages& voltages) const {
    const auto [angle, v, other_angle, w] = voltages;
    const std::complex<double> mutual = turned(angle - other_angle);
    const std::complex<double> by_angle = std::complex(0.0, v * w) * mutual;
    return {by_angle, 2 * v * own_ + w * mutual, -by_angle, v * mutual};
  }

 private:
  std::complex<double> turned(double difference) const {
    return mutual_ * std::polar(1.0, difference - shift_);
  }

  std::complex<double> own_;
  std::complex<double> mutual_;
  double shift_;
};

}  // namespace n4mcl::dispatch
