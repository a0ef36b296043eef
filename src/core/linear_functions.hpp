// The functions marked linear. Each one's gradient is kept, and every later value is compared with the plane
// it defines: a function that leaves its plane is general from then on.
#pragma once

#include "core/simulator.hpp"

namespace n4mcl::core {

class LinearFunctions {
 public:
  // Marks are ignored under differences, whose error would pass for an exact gradient.
  LinearFunctions(const Problem& problem, const Settings& settings, Findings& findings);

  int marks() const { return marks_; }
  bool any() const { return marks_ > 0; }
  bool is_linear(int function) const { return any() && planes_[function].is_marked; }
  bool is_kept(int function) const { return is_linear(function) && planes_[function].row >= 0; }
  linalg::SparseRow gradient(int function) const { return gradients_[planes_[function].row]; }
  // The least range that holds every kept function; empty if there is none.
  FunctionRange kept_range() const;

  void keep(int function, const Sample& sample, linalg::SparseRow gradient);
  // Compares the sample's known values with the planes.
  void watch(const Sample& sample);
  void drop_marks() { marks_ = 0; }
  // Whether a value has left its plane by more than single precision could explain.
  bool is_plainly_belied() const;

 private:
  struct Plane {
    bool is_marked = false;
    int row = -1;          // In gradients_.
    double offset = 0;     // The value at the origin.
    double magnitude = 0;  // Of the terms behind the offset, which bounds their rounding.
  };

  Findings& findings_;
  std::vector<Plane> planes_;
  Gradients gradients_;
  Vector scales_;
  int marks_ = 0;
  double largest_departure_ = 0;
};

}  // namespace n4mcl::core
