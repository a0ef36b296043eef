#include "qp/sparse/assembled_hessian.hpp"

namespace n4mcl::qp {
namespace {

// A factorisation costs the square of the number of columns. Beyond so many, the lightest outer products keep
// only their diagonals.
constexpr int most_columns = 128;

// An outer product joins the sparse matrix if it has no more entries than this many columns.
constexpr int columns_for_a_block = 4;

bool is_narrow(SparseRow vector, int variables) {
  return 1LL * vector.size() * vector.size() <= 1LL * columns_for_a_block * variables;
}

void divide(ConstSpan entries, double unit, Span quotients) {
  std::ranges::transform(entries, quotients.begin(),
                         [factor = 1 / unit](double entry) { return factor * entry; });
}

}  // namespace

bool AssembledHessian::assemble(const Hessian& terms, double floor) {
  terms_ = &terms;
  unit_ = 1;
  choose_columns();
  std::ranges::transform(terms.diagonal(), diagonal_.begin(),
                         [floor](double entry) { return entry + floor; });
  lower_.clear();
  for (int block = 0; block < terms.blocks(); ++block)
    add_block(terms.block_variables(block), terms.block(block), 1);
  for (int term = 0; term < terms.vectors().rows(); ++term)
    add_outer_product(term, terms.weights()[term].own);
  const bool has_grown = lower_.finish();
  own_diagonal_ = diagonal_;
  own_lower_.assign(lower_.values().begin(), lower_.values().end());
  own_weights_ = weights_;
  return has_grown;
}

void AssembledHessian::choose_columns() {
  const SparseRows& vectors = terms_->vectors();
  column_terms_.clear();
  for (int term = 0; term < vectors.rows(); ++term) {
    if (!is_narrow(vectors[term], length(diagonal_))) column_terms_.push_back(term);
  }
  if (length(column_terms_) > most_columns) {
    linalg::Vector sizes(vectors.rows());
    for (const int term : column_terms_)
      sizes[term] =
          std::abs(terms_->weights()[term].own) * linalg::dot(vectors[term].values, vectors[term].values);
    std::ranges::stable_sort(column_terms_, std::greater(), [&sizes](int term) { return sizes[term]; });
    column_terms_.resize(most_columns);
    std::ranges::sort(column_terms_);
  }
  columns_.reset(length(diagonal_), length(column_terms_));
  for (int k = 0; k < columns_.columns(); ++k) vectors[column_terms_[k]].add_to(columns_.column(k));
  weights_.assign(columns_.columns(), 0);
}

double AssembledHessian::size() const {
  linalg::Vector sizes(own_diagonal_.size());
  std::ranges::transform(own_diagonal_, sizes.begin(), [](double entry) { return std::abs(entry); });
  const auto quartile = sizes.begin() + 3LL * length(sizes) / 4;
  std::ranges::nth_element(sizes, quartile);
  return *quartile;
}

void AssembledHessian::restore(double unit) {
  unit_ = unit;
  divide(own_diagonal_, unit, diagonal_);
  divide(own_lower_, unit, lower_.values());
  divide(own_weights_, unit, weights_);
}

void AssembledHessian::add_block(std::span<const int> variables, linalg::ConstBlock block, double weight) {
  const double factor = weight / unit_;
  for (int k = 0; k < length(variables); ++k) {
    diagonal_[variables[k]] += factor * block(k, k);
    lower_.add(variables[k], {variables.first(k), block.column(k).first(k)}, factor);
  }
}

void AssembledHessian::add_outer_product(int term, double weight) {
  const auto column = std::ranges::lower_bound(column_terms_, term);
  if (column != column_terms_.end() && *column == term) {
    weights_[column - column_terms_.begin()] += weight / unit_;
    return;
  }
  const SparseRow vector = terms_->vectors()[term];
  for (int k = 0; k < vector.size(); ++k) {
    const double factor = weight / unit_ * vector.values[k];
    diagonal_[vector.indices[k]] += factor * vector.values[k];
    if (is_narrow(vector, length(diagonal_)))
      lower_.add(vector.indices[k], {vector.indices.first(k), vector.values.first(k)}, factor);
  }
}

void AssembledHessian::add_product(ConstSpan x, Span product) const {
  for (int variable = 0; variable < length(diagonal_); ++variable) {
    const SparseRow row = lower_[variable];
    double sum = diagonal_[variable] * x[variable];
    for (int k = 0; k < row.size(); ++k) {
      sum += row.values[k] * x[row.indices[k]];
      product[row.indices[k]] += row.values[k] * x[variable];
    }
    product[variable] += sum;
  }
  for (int k = 0; k < columns_.columns(); ++k)
    linalg::add_multiple(weights_[k] * linalg::dot(columns_.column(k), x), columns_.column(k), product);
}

}  // namespace n4mcl::qp
