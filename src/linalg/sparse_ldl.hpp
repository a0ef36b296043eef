// P A P' = L D L' for a sparse symmetric A, with a diagonal D: Eigen's approximate minimum degree ordering
// and its simplicial factors. There is no pivoting for size, so A should be quasi-definite or close to it.
#pragma once

#include <memory>

#include "linalg/vectors.hpp"

namespace n4mcl::linalg {

class SparseLdl {
 public:
  // The place of an entry in one triangle.
  struct Entry {
    int row;
    int column;
  };

  // False in a build without Eigen. Nothing else may be called then.
  static bool is_available();

  SparseLdl();
  SparseLdl(const SparseLdl&) = delete;
  SparseLdl& operator=(const SparseLdl&) = delete;
  ~SparseLdl();

  // Each entry comes once, and the whole diagonal is among them. Returns where each stands in values().
  // Throws std::bad_alloc if the factors would be too large.
  std::vector<int> analyse(int order, std::span<const Entry> entries);
  Span values();
  // False if a pivot is zero.
  bool factorise();

  // The rest is in the order of elimination, in which a row of A has this place.
  std::span<const int> places() const { return places_; }
  ConstSpan pivots() const { return pivots_; }
  // Multiplies each row of `panel`, taken as a vector, by the inverse of L.
  void solve_lower(Block panel) const;
  void solve_lower(Span x) const;
  void solve_lower_transposed(Span x) const;
  // Column `place` of the inverse of L', along which A has that pivot as its curvature. It is zero outside
  // the places from the one returned up to `place`, and `x` must be zero beforehand.
  int find_direction(int place, Span x);

 private:
  struct Factors;

  std::unique_ptr<Factors> factors_;
  std::vector<int> places_;
  Vector pivots_;
  std::vector<int> first_descendants_;  // In the elimination tree, once they are needed.
};

}  // namespace n4mcl::linalg
