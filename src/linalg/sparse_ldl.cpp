#include "linalg/sparse_ldl.hpp"

#include <numeric>

#define EIGEN_MPL2_ONLY
// A caller's thread may have a small stack.
#define EIGEN_STACK_ALLOCATION_LIMIT 0
#include <Eigen/SparseCholesky>

namespace n4mcl::linalg {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, int>;

// Eigen counts the entries of L in an int. So many take 12 GB.
constexpr long long most_entries = 1'000'000'000;

template <class Place>
SparseMatrix upper_triangle(int order, std::span<const SparseLdl::Entry> entries, Place place) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const auto [row, column] : entries) {
    // The value remembers which entry this is.
    triplets.emplace_back(std::min(place(row), place(column)), std::max(place(row), place(column)),
                          static_cast<double>(triplets.size()));
  }
  SparseMatrix matrix(order, order);
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

// Row k of L has an entry for each node on the paths of the elimination tree from those of A's up to k.
void check_size_of_factors(const SparseMatrix& upper) {
  const int order = static_cast<int>(upper.cols());
  if (1LL * order * order / 2 <= most_entries) return;
  std::vector<int> parents(order, -1);
  std::vector<int> visitors(order);
  long long count = 0;
  for (int k = 0; k < order; ++k) {
    visitors[k] = k;
    for (SparseMatrix::InnerIterator entry(upper, k); entry; ++entry) {
      for (int node = entry.index(); visitors[node] != k; node = parents[node], ++count) {
        if (parents[node] < 0) parents[node] = k;
        visitors[node] = k;
      }
    }
    if (count > most_entries) throw std::bad_alloc();
  }
}

}  // namespace

// The matrix is kept in the order of elimination, so that a factorisation need not copy it.
struct SparseLdl::Factors {
  const SparseMatrix& lower() const { return ldl.matrixL().nestedExpression(); }

  SparseMatrix upper;
  Eigen::SimplicialLDLT<SparseMatrix, Eigen::Upper, Eigen::NaturalOrdering<int>> ldl;
};

bool SparseLdl::is_available() { return true; }

SparseLdl::SparseLdl() : factors_(std::make_unique<Factors>()) {}
SparseLdl::~SparseLdl() = default;

std::vector<int> SparseLdl::analyse(int order, std::span<const Entry> entries) {
  if (entries.size() > most_entries / 2) throw std::bad_alloc();
  SparseMatrix& upper = factors_->upper;
  upper = upper_triangle(order, entries, [](int row) { return row; });
  Eigen::AMDOrdering<int>::PermutationType sequence;
  Eigen::AMDOrdering<int>()(upper.selfadjointView<Eigen::Upper>(), sequence);
  places_.resize(order);
  for (int place = 0; place < order; ++place) places_[sequence.indices()[place]] = place;

  upper = upper_triangle(order, entries, [this](int row) { return places_[row]; });
  check_size_of_factors(upper);
  factors_->ldl.analyzePattern(upper);
  first_descendants_.clear();
  std::vector<int> slots(entries.size());
  for (int slot = 0; slot < length(slots); ++slot) slots[static_cast<int>(values()[slot])] = slot;
  return slots;
}

Span SparseLdl::values() {
  return {factors_->upper.valuePtr(), static_cast<std::size_t>(factors_->upper.nonZeros())};
}

bool SparseLdl::factorise() {
  factors_->ldl.factorize(factors_->upper);
  if (factors_->ldl.info() != Eigen::Success) return false;
  const Eigen::VectorXd pivots = factors_->ldl.vectorD();
  pivots_.assign(pivots.begin(), pivots.end());
  return true;
}

void SparseLdl::solve_lower(Block panel) const {
  const SparseMatrix& lower = factors_->lower();
  for (int column = 0; column < panel.columns; ++column) {
    const Eigen::Map<const Eigen::VectorXd> source(&panel(0, column), panel.rows);
    for (SparseMatrix::InnerIterator entry(lower, column); entry; ++entry) {
      if (entry.value() != 0)
        Eigen::Map<Eigen::VectorXd>(&panel(0, entry.index()), panel.rows) -= entry.value() * source;
    }
  }
}

void SparseLdl::solve_lower(Span x) const {
  Eigen::Map<Eigen::VectorXd> vector(x.data(), length(x));
  factors_->lower().triangularView<Eigen::UnitLower>().solveInPlace(vector);
}

void SparseLdl::solve_lower_transposed(Span x) const {
  Eigen::Map<Eigen::VectorXd> vector(x.data(), length(x));
  factors_->lower().transpose().triangularView<Eigen::UnitUpper>().solveInPlace(vector);
}

// A node's parent is the first row of its column.
int SparseLdl::find_direction(int place, Span x) {
  const SparseMatrix& lower = factors_->lower();
  if (first_descendants_.empty()) {
    first_descendants_.resize(places_.size());
    std::iota(first_descendants_.begin(), first_descendants_.end(), 0);
    for (int node = 0; node < length(places_); ++node) {
      if (const SparseMatrix::InnerIterator parent(lower, node); parent)
        first_descendants_[parent.index()] =
            std::min(first_descendants_[parent.index()], first_descendants_[node]);
    }
  }
  x[place] = 1;
  for (int node = place - 1; node >= first_descendants_[place]; --node) {
    double sum = 0;
    for (SparseMatrix::InnerIterator entry(lower, node); entry; ++entry)
      sum -= entry.value() * x[entry.index()];
    x[node] = sum;
  }
  return first_descendants_[place];
}

}  // namespace n4mcl::linalg
