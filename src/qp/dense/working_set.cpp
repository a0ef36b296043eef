#include "qp/dense/working_set.hpp"

#include "linalg/products.hpp"

namespace n4mcl::qp {
namespace {

// A normal counts as dependent when elimination leaves less than this share of it. An equality is given up
// only near rounding level. A guess is dropped early, since the QP can still add it with better means.
constexpr double equality_threshold = 1e-10;
constexpr double guess_threshold = 1e-6;

// Above this share of nonzeros in the basis, level-3 BLAS beats skipping its zeros.
constexpr double dense_basis_share = 0.06;

constexpr int panel_width = 160;  // Columns of the reduced Hessian formed by one product.

}  // namespace

WorkingSet::WorkingSet(int variables)
    : elimination_(variables),
      convexifier_(variables),
      basis_(variables, variables),
      triangle_(variables, variables),
      panel_(variables, std::min(variables, panel_width)),
      scratch_(variables) {
  members_.reserve(variables);
}

void WorkingSet::eliminate(const Program& program, ConstSpan guess) {
  elimination_.clear();
  members_.clear();
  const auto is_permanent = [&](int constraint) {
    return program.is_equality(constraint) && program.price(constraint) == linalg::infinity;
  };
  const auto admit = [&](Member member, double threshold) {
    if (elimination_.add(program.normal(member.constraint),
                         std::max(threshold, program.row_precision) * program.norm(member.constraint))) {
      members_.push_back(member);
    }
  };
  for (int constraint = 0; constraint < program.constraints(); ++constraint) {
    if (is_permanent(constraint)) admit({constraint, true}, equality_threshold);
  }
  permanent_ = length(members_);
  for (int constraint = 0; constraint < length(guess); ++constraint) {
    if (guess[constraint] == 0 || is_permanent(constraint)) continue;
    const bool at_upper = guess[constraint] > 0;
    if (std::isfinite(at_upper ? program.upper[constraint] : program.lower[constraint])) {
      admit({constraint, at_upper}, guess_threshold);
    }
  }
}

bool WorkingSet::orthonormalise(Program& program, Convexity convexity, Span offsets) {
  const int variables = basis_.rows();
  const linalg::Block basis = basis_.block(0, 0, variables, order());
  const linalg::Block factor{triangle_.entries().data(), order(), order(), order()};
  elimination_.find_basis(permanent_, {factor.data, order(), variables, order()}, basis);
  reduce_hessian(program.hessian.matrix(), factor);
  const int first_free = convexity.is_everywhere ? 0 : count();
  const Convexifier::Changes changes = convexifier_.factorise(
      factor, basis, first_free, convexity.floor, program.hessian.matrix(), offsets, convexity.reflection);
  is_convexified_ = changes.is_reflected || changes.is_penalised;
  // Centring the penalty t'E t / 2 on the limits t* takes E t* from the gradient, and that is N L'^-1 E t*.
  if (changes.is_penalised) elimination_.solve_lower_transposed(permanent_, length(members_), offsets);

  linalg::divide_by_upper_transposed(factor, basis);
  for (int place = 0; place < count(); ++place) {
    linalg::multiply_transposed(columns(0, place + 1), program.normal(droppable()[place].constraint),
                                triangle_.column(place));
  }
  basis_size_ = 0;
  return changes.is_penalised;
}

double WorkingSet::basis_size() {
  if (basis_size_ > 0) return basis_size_;
  for (int column = 0; column < order(); ++column) {
    basis_size_ = std::max(basis_size_, linalg::dot(basis_.column(column), basis_.column(column)));
  }
  return basis_size_ = std::sqrt(basis_size_);
}

// The upper triangle of J' hessian J, for the reduced basis J.
void WorkingSet::reduce_hessian(const Matrix& hessian, linalg::Block reduced) {
  const linalg::ConstBlock basis = this->basis();
  const int variables = basis.rows;
  const Span product = panel_.column(0);
  if (!linalg::is_large(basis)) return linalg::project(hessian.all(), basis, product, reduced);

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
    const linalg::Block products = panel_.block(0, 0, variables, width);
    linalg::blas::gemm(1, Form::plain, hessian.all(), Form::plain, basis.block(0, first, variables, width), 0,
                       products);
    linalg::blas::gemm(1, Form::transposed, basis.block(0, 0, variables, first + width), Form::plain,
                       products, 0, reduced.block(0, first, first + width, width));
  }
}

bool WorkingSet::matches(const Program& program) {
  constexpr double tolerance = 1e-6;
  for (int place = 0; place < count(); ++place) {
    const int constraint = droppable()[place].constraint;
    for (int column = 0; column < order(); ++column) {
      const double expected = column <= place ? triangle_(column, place) : 0;
      const double found = program.normal(constraint).dot(basis_.column(column));
      if (std::abs(found - expected) > tolerance * program.norm(constraint) * basis_size()) return false;
    }
  }
  return true;
}

// A Householder reflection gathers the normal's image on the first column of the null space. Leading with the
// largest entry keeps a column of small curvature, which is long, from swamping the others.
void WorkingSet::add(Member member, Span image, Span direction) {
  const linalg::Block null_space = basis_.block(0, count(), basis_.rows(), order() - count());
  const Span tail = image.subspan(count(), null_space.columns);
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
  linalg::copy(image.first(count() + 1), triangle_.column(count()));
  members_.push_back(member);
}

// Taking a column out of R leaves a subdiagonal, which Givens rotations clear.
void WorkingSet::drop(int place) {
  members_.erase(permanent_ + place);
  const Span cosines = panel_.column(0);
  const Span sines = scratch_;
  for (int column = place; column < count(); ++column) {
    const Span entries = triangle_.column(column);
    linalg::copy(triangle_.column(column + 1).first(column + 2), entries);
    double upper = entries[place];
    for (int row = place; row < column; ++row) {
      const double lower = entries[row + 1];
      entries[row] = cosines[row] * upper + sines[row] * lower;
      upper = cosines[row] * lower - sines[row] * upper;
    }
    const double lower = entries[column + 1];
    entries[column] = std::sqrt(upper * upper + lower * lower);
    cosines[column] = upper / entries[column];
    sines[column] = lower / entries[column];
    linalg::rotate(basis_.column(column), basis_.column(column + 1), cosines[column], sines[column]);
  }
}

}  // namespace n4mcl::qp
