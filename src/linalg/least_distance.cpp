// Goldfarb and Idnani's dual method with the identity for Hessian. The point is always -N u, where the
// columns of N are the normals of the active faces and u >= 0; N = Q R is kept by Gram-Schmidt.
#include "linalg/least_distance.hpp"

namespace n4mcl::linalg {
namespace {

constexpr double least_angle = 1e-6;  // Below it, a normal counts as a combination of the active ones.
constexpr double tolerance = 1e-6;    // On a face, whose limit is of order 1.
constexpr int visits_per_face = 5;    // Rounding could make the method cycle.

class Projection {
 public:
  explicit Projection(int dimension) : point_(dimension) {}

  const Vector& point() const { return point_; }

  // Moves the point onto a violated face, dropping those that cease to hold it. False if none gives way.
  bool reach(SparseRow normal, double limit) {
    for (double multiplier = 0;;) {
      Vector across(point_.size());
      normal.add_to(across);
      Vector within = orthogonalise(across);
      const Vector weights = solve_triangle(within);
      const double angle = norm(across);
      double step = angle > least_angle ? (normal.dot(point_) - limit) / (angle * angle) : infinity;
      int leaving = -1;
      for (int face = 0; face < length(weights); ++face) {
        if (weights[face] <= 0 || multipliers_[face] >= step * weights[face]) continue;
        step = multipliers_[face] / weights[face];
        leaving = face;
      }
      if (step == infinity) return false;
      add_multiple(-step, across, point_);
      add_multiple(-step, weights, multipliers_);
      multiplier += step;
      if (leaving >= 0) {
        drop(leaving);
        continue;
      }
      scale(1 / angle, across);
      within.push_back(angle);
      basis_.push_back(std::move(across));
      triangle_.push_back(std::move(within));
      multipliers_.push_back(multiplier);
      return true;
    }
  }

 private:
  // Takes the part along the basis out of the vector, and returns its coordinates. Twice is enough.
  Vector orthogonalise(Span vector) const {
    Vector coordinates(basis_.size());
    for (int pass = 0; pass < 2; ++pass) {
      for (int face = 0; face < length(basis_); ++face) {
        const double part = dot(basis_[face], vector);
        add_multiple(-part, basis_[face], vector);
        coordinates[face] += part;
      }
    }
    return coordinates;
  }

  Vector solve_triangle(Vector right) const {
    for (int face = length(right) - 1; face >= 0; --face) {
      right[face] /= triangle_[face][face];
      add_multiple(-right[face], ConstSpan(triangle_[face]).first(face), right);
    }
    return right;
  }

  void drop(int leaving) {
    triangle_.erase(triangle_.begin() + leaving);
    multipliers_.erase(multipliers_.begin() + leaving);
    for (int row = leaving; row < length(triangle_); ++row) {
      const double radius = std::hypot(triangle_[row][row], triangle_[row][row + 1]);
      const double cosine = triangle_[row][row] / radius;
      const double sine = triangle_[row][row + 1] / radius;
      for (int column = row; column < length(triangle_); ++column) {
        rotate({&triangle_[column][row], 1}, {&triangle_[column][row + 1], 1}, cosine, sine);
      }
      rotate(basis_[row], basis_[row + 1], cosine, sine);
      triangle_[row].pop_back();
    }
    basis_.pop_back();
  }

  Vector point_;
  std::vector<Vector> basis_;     // The columns of Q.
  std::vector<Vector> triangle_;  // The columns of R, down to the diagonal.
  Vector multipliers_;
};

}  // namespace

std::optional<Vector> least_distance(const SparseRows& normals, ConstSpan limits, int dimension) {
  Projection projection(dimension);
  for (int visit = 0; visit <= visits_per_face * normals.rows(); ++visit) {
    int worst = -1;
    double largest_excess = tolerance;
    for (int face = 0; face < normals.rows(); ++face) {
      const double excess = normals[face].dot(projection.point()) - limits[face];
      if (excess > largest_excess) {
        largest_excess = excess;
        worst = face;
      }
    }
    if (worst < 0) return projection.point();
    if (!projection.reach(normals[worst], limits[worst])) break;
  }
  return std::nullopt;
}

}  // namespace n4mcl::linalg
