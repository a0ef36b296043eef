#include "curved/working_set.hpp"

#include "curved/convexification.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// A normal counts as dependent when elimination leaves less than this share of it. An equality is given up
// only near rounding level. A guess is dropped early, since the QP can still add it with better means.
constexpr double equality_threshold = 1e-10;
constexpr double guess_threshold = 1e-6;

// Above this share of nonzeros, BLAS on a whole column or matrix beats skipping its zeros.
constexpr double dense_column_share = 0.2;
constexpr double dense_basis_share = 0.06;

constexpr int panel_width = 64;  // Columns of the reduced Hessian formed by one product.

}  // namespace

WorkingSet::WorkingSet(int variables)
    : basis_(variables, variables),
      triangle_(variables, variables),
      workspace_(static_cast<std::size_t>(variables) * (variables + std::min(variables, panel_width))),
      image_(variables) {
  members_.reserve(variables);
}

void WorkingSet::eliminate(const QuadraticProgram& program, ConstSpan guess) {
  linalg::fill(basis_.entries(), 0);
  for (int variable = 0; variable < basis_.rows(); ++variable) basis_(variable, variable) = 1;
  members_.clear();
  permanent_ = 0;
  const auto is_permanent = [&](int constraint) {
    return program.is_equality(constraint) && program.price(constraint) == linalg::infinity;
  };
  for (int constraint = 0; constraint < program.constraints(); ++constraint) {
    if (is_permanent(constraint)) pivot_on(program, {constraint, true}, equality_threshold);
  }
  permanent_ = size();
  for (int constraint = 0; constraint < length(guess); ++constraint) {
    if (guess[constraint] == 0 || is_permanent(constraint)) continue;
    const bool at_upper = guess[constraint] > 0;
    if (std::isinf(at_upper ? program.upper[constraint] : program.lower[constraint])) continue;
    pivot_on(program, {constraint, at_upper}, guess_threshold);
  }
}

// Gives the member the null-space column on which its normal is largest, and clears the normal from the
// others.
void WorkingSet::pivot_on(const QuadraticProgram& program, Member member, double threshold) {
  const int variables = basis_.rows();
  const int place = size();
  if (place == variables) return;
  const Span image = image_;
  linalg::multiply_transposed(reduced_basis(), program.normal(member.constraint), image.subspan(permanent_));
  int pivot = place;
  for (int column = place + 1; column < variables; ++column) {
    if (std::abs(image[column]) > std::abs(image[pivot])) pivot = column;
  }
  if (!(std::abs(image[pivot]) > threshold * program.norm(member.constraint))) return;

  const Span pivot_column = basis_.column(place);
  if (pivot != place) {
    std::swap_ranges(pivot_column.begin(), pivot_column.end(), basis_.column(pivot).begin());
    std::swap(image[place], image[pivot]);
  }
  bool is_sparse = false;
  if (pivot_column.size() >= linalg::blas_length) {
    sparse_columns_.clear();
    sparse_columns_.append_nonzeros(pivot_column);
    is_sparse = sparse_columns_[0].size() < dense_column_share * variables;
  }
  for (int column = place + 1; column < variables; ++column) {
    if (image[column] == 0) continue;
    const double factor = -image[column] / image[place];
    if (is_sparse) {
      sparse_columns_[0].add_to(basis_.column(column), factor);
    } else {
      linalg::add_multiple(factor, pivot_column, basis_.column(column));
    }
  }
  for (int row = permanent_; row <= place; ++row) triangle_(row, place) = image[row];
  members_.push_back(member);
}

void WorkingSet::orthonormalise(const QuadraticProgram& program, double curvature_floor, Span offsets) {
  const int order = basis_.columns() - permanent_;
  const int count = size() - permanent_;
  const linalg::Block factor{workspace_.data(), order, order, order};
  const Span added = image_;
  reduce_hessian(program.hessian, factor);
  factorise_convexified(factor, count, curvature_floor, added);

  // In the coordinates t of the basis, the limits are at t* = R'^-1 offsets. Centring the penalty t' added t
  // / 2 there takes added t* from the gradient, and that is N R^-1 added t*.
  linalg::solve_upper_transposed(droppable_triangle(), offsets);
  for (int place = 0; place < count; ++place) offsets[place] *= added[place];
  linalg::solve_upper(droppable_triangle(), offsets);

  linalg::divide_by_upper_transposed(factor, basis_.block(0, permanent_, basis_.rows(), order));
  for (int place = permanent_; place < size(); ++place) {
    linalg::multiply_transposed(columns(permanent_, place + 1), program.normal(members_[place].constraint),
                                triangle_.column(place).subspan(permanent_));
  }
  double largest = 0;
  for (int column = permanent_; column < basis_.columns(); ++column) {
    largest = std::max(largest, linalg::dot(basis_.column(column), basis_.column(column)));
  }
  basis_size_ = std::sqrt(largest);
}

// The upper triangle of J' hessian J, for the reduced basis J.
void WorkingSet::reduce_hessian(const Matrix& hessian, linalg::Block reduced) {
  const linalg::ConstBlock basis = reduced_basis();
  const int variables = basis.rows;
  double* const panel = workspace_.data() + static_cast<std::size_t>(variables) * variables;
  const Span product{panel, static_cast<std::size_t>(variables)};
  if (!linalg::is_large(basis)) {
    for (int column = 0; column < basis.columns; ++column) {
      linalg::multiply_transposed(hessian.all(), basis.column(column), product);
      linalg::multiply_transposed(basis.block(0, 0, variables, column + 1), product, reduced.column(column));
    }
    return;
  }

  std::size_t nonzeros = 0;
  const auto most_nonzeros = static_cast<std::size_t>(dense_basis_share * variables * basis.columns);
  sparse_columns_.clear();
  for (int column = 0; column < basis.columns && nonzeros <= most_nonzeros; ++column) {
    sparse_columns_.append_nonzeros(basis.column(column));
    nonzeros += sparse_columns_[column].size();
  }
  if (nonzeros <= most_nonzeros) {
    for (int column = 0; column < basis.columns; ++column) {
      linalg::fill(product, 0);
      const SparseRow entries = sparse_columns_[column];
      for (int k = 0; k < entries.size(); ++k) {
        linalg::add_multiple(entries.values[k], hessian.column(entries.indices[k]), product);
      }
      for (int row = 0; row <= column; ++row) reduced(row, column) = sparse_columns_[row].dot(product);
    }
    return;
  }

  using linalg::blas::Form;
  for (int first = 0; first < basis.columns; first += panel_width) {
    const int width = std::min(panel_width, basis.columns - first);
    const linalg::Block products{panel, variables, width, variables};
    linalg::blas::gemm(1, Form::plain, hessian.all(), Form::plain, basis.block(0, first, variables, width), 0,
                       products);
    linalg::blas::gemm(1, Form::transposed, basis.block(0, 0, variables, first + width), Form::plain,
                       products, 0, reduced.block(0, first, first + width, width));
  }
}

// A Householder reflection gathers the normal's image on the first column of the null space. Leading with the
// largest entry keeps a column of small curvature, which is long, from swamping the others.
void WorkingSet::add(Member member, Span image, Span direction) {
  const int count = size() - permanent_;
  const linalg::Block null_space = basis_.block(0, size(), basis_.rows(), basis_.columns() - size());
  const Span tail = image.subspan(count, null_space.columns);
  int largest = 0;
  for (int column = 1; column < null_space.columns; ++column) {
    if (std::abs(tail[column]) > std::abs(tail[largest])) largest = column;
  }
  const Span leading = null_space.column(0);
  if (largest != 0) {
    std::swap_ranges(leading.begin(), leading.end(), null_space.column(largest).begin());
    std::swap(tail[0], tail[largest]);
  }
  const double diagonal = -std::copysign(linalg::norm(tail), tail[0]);
  linalg::add_multiple(-diagonal, leading, direction);
  tail[0] -= diagonal;
  linalg::add_outer_product(1 / (diagonal * tail[0]), direction, tail, null_space);

  tail[0] = diagonal;
  linalg::copy(image.first(count + 1), triangle_.column(size()).subspan(permanent_));
  members_.push_back(member);
}

// Taking a column out of R leaves a subdiagonal, which Givens rotations clear.
void WorkingSet::drop(int place) {
  const int first = permanent_ + place;
  members_.erase(members_.begin() + first);
  double* const cosines = workspace_.data();
  double* const sines = image_.data();
  for (int column = first; column < size(); ++column) {
    const Span entries = triangle_.column(column);
    linalg::copy(triangle_.column(column + 1).subspan(permanent_, column + 2 - permanent_),
                 entries.subspan(permanent_));
    for (int row = first; row < column; ++row) {
      const double upper = entries[row];
      entries[row] = cosines[row] * upper + sines[row] * entries[row + 1];
      entries[row + 1] = cosines[row] * entries[row + 1] - sines[row] * upper;
    }
    const double radius =
        std::sqrt(entries[column] * entries[column] + entries[column + 1] * entries[column + 1]);
    cosines[column] = entries[column] / radius;
    sines[column] = entries[column + 1] / radius;
    entries[column] = radius;
    linalg::rotate(basis_.column(column), basis_.column(column + 1), cosines[column], sines[column]);
  }
}

}  // namespace n4mcl::curved
