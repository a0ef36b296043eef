// A number that carries one derivative, so that a test states its formulas and no gradients.
#pragma once

#include <cmath>

namespace n4mcl::testing {

struct Dual {
  Dual(double number = 0, double derivative = 0) : value(number), slope(derivative) {}
  double value;
  double slope;
};

inline Dual operator+(Dual a, Dual b) { return {a.value + b.value, a.slope + b.slope}; }
inline Dual operator-(Dual a, Dual b) { return {a.value - b.value, a.slope - b.slope}; }
inline Dual operator-(Dual a) { return {-a.value, -a.slope}; }
inline Dual operator*(Dual a, Dual b) { return {a.value * b.value, a.slope * b.value + a.value * b.slope}; }
inline Dual operator/(Dual a, Dual b) {
  return {a.value / b.value, (a.slope - a.value / b.value * b.slope) / b.value};
}
inline Dual& operator+=(Dual& a, Dual b) { return a = a + b; }

// A constant argument stays constant, even where the function's derivative is infinite.
inline Dual chain(Dual a, double value, double derivative) {
  return {value, a.slope == 0 ? 0 : derivative * a.slope};
}

inline Dual square(Dual a) { return a * a; }
inline Dual sqrt(Dual a) { return chain(a, std::sqrt(a.value), 0.5 / std::sqrt(a.value)); }
inline Dual exp(Dual a) { return chain(a, std::exp(a.value), std::exp(a.value)); }
inline Dual log(Dual a) { return chain(a, std::log(a.value), 1 / a.value); }
inline Dual sin(Dual a) { return chain(a, std::sin(a.value), std::cos(a.value)); }
inline Dual cos(Dual a) { return chain(a, std::cos(a.value), -std::sin(a.value)); }
inline Dual pow(Dual a, double power) {
  return chain(a, std::pow(a.value, power), power * std::pow(a.value, power - 1));
}

}  // namespace n4mcl::testing
