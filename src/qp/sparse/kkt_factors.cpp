#include "qp/sparse/kkt_factors.hpp"

#include <utility>

namespace n4mcl::qp {
namespace {

using linalg::infinity;
using linalg::blas::Form;

// That rounding error, of about this size, goes on the Hessian's diagonal, lest a flat direction's pivot be
// all error.
constexpr double drowning_error = linalg::machine_epsilon / 2;

// Negative pivots are believed while there are no more than this many for each that is one too many. Finding
// their directions may take as long as this many back-solves.
constexpr int most_suspects_each = 10;
constexpr long long most_solves = 30;

// A row is long from this multiple of the root of the number of variables, as in the ordering's own test.
constexpr double long_row_factor = 10;

}  // namespace

void KktFactors::analyse() {
  const int variables = program_.variables();
  nodes_.clear();
  long_rows_.clear();
  std::vector<linalg::SparseLdl::Entry> entries;
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    const SparseRow row =
        constraint < variables ? program_.hessian.lower()[constraint] : program_.rows[constraint - variables];
    if (constraint >= variables && row.size() > long_row_factor * std::sqrt(variables)) {
      long_rows_.push_back(constraint);
      continue;
    }
    const int node = length(nodes_);
    for (const int variable : row.indices) entries.push_back({node, variable});
    entries.push_back({node, node});
    nodes_.push_back(constraint);
  }
  slots_ = ldl_.analyse(length(nodes_), entries);
  is_free_.resize(variables);
  inverse_pivots_.resize(nodes_.size());
  sparse_part_.resize(nodes_.size());
}

// By Sylvester's law the pivots have the signs of the eigenvalues. The Hessian is positive definite where it
// should be if just one is negative for each row, and for each column with a positive weight.
bool KktFactors::factorise(ConstSpan stiffness, double regularisation) {
  regularisation_ = regularisation;
  excess_ = 0;
  fill_sparse_part(stiffness);
  if (!ldl_.factorise()) return false;
  int negative = 0;
  for (int place = 0; place < length(nodes_); ++place) {
    inverse_pivots_[place] = 1 / ldl_.pivots()[place];
    negative += static_cast<int>(inverse_pivots_[place] < 0);
  }
  fill_border(stiffness);
  if (!linalg::all_finite(inverse_pivots_) || !factorise_border()) return false;
  const int wanted = length(nodes_) - program_.variables() + corner_.rows() - positive_corners_;
  excess_ = negative + corner_factors_.negative_eigenvalues() - wanted;
  return excess_ == 0;
}

// A negative pivot of a variable may also be answered by a later row's, so they are believed only if most are
// not.
bool KktFactors::blame_negative_pivots(SparseConvexifier& convexifier, double factor) {
  const std::span<const int> places = ldl_.places();
  std::vector<int> nodes(places.size());
  std::vector<int> suspects;
  for (int node = 0; node < length(nodes); ++node) {
    nodes[places[node]] = node;
    if (node < program_.variables() && inverse_pivots_[places[node]] < 0) suspects.push_back(places[node]);
  }
  if (excess_ <= 0 || suspects.empty() || length(suspects) > most_suspects_each * excess_) return false;
  linalg::fill(sparse_part_, 0);
  long long work = 0;
  SparseRows direction;
  for (const int place : suspects) {
    if (work > most_solves * length(nodes)) return false;
    const int first = ldl_.find_direction(place, sparse_part_);
    work += place - first;
    direction.clear();
    for (int other = first; other <= place; ++other) {
      const double move = std::exchange(sparse_part_[other], 0);
      if (move != 0 && nodes[other] < program_.variables()) direction.push(nodes[other], move);
    }
    direction.end_row();
    convexifier.blame(direction[0], -factor * ldl_.pivots()[place]);
  }
  return true;
}

// A fixed variable and an idle row keep only their diagonal entries.
void KktFactors::fill_sparse_part(ConstSpan stiffness) {
  const int variables = program_.variables();
  const Span values = ldl_.values();
  const Span drowned = Span(sparse_part_).first(variables);
  linalg::fill(drowned, 0);
  for (int variable = 0; variable < variables; ++variable)
    is_free_[variable] = stiffness[variable] < infinity ? 1 : 0;

  const int* slot = slots_.data() + variables + program_.hessian.lower().start(variables);
  for (const int constraint : std::span(nodes_).subspan(variables)) {
    const SparseRow row = program_.rows[constraint - variables];
    if (stiffness[constraint] == 0) {
      for (int k = 0; k < row.size(); ++k) values[*slot++] = 0;
      values[*slot++] = -1;
      continue;
    }
    const double compliance = 1 / stiffness[constraint] + regularisation_;
    const double error = drowning_error / compliance;
    for (int k = 0; k < row.size(); ++k) {
      values[*slot++] = is_free_[row.indices[k]] * row.values[k];
      drowned[row.indices[k]] += error * row.values[k] * row.values[k];
    }
    values[*slot++] = -compliance;
  }

  slot = slots_.data();
  for (int variable = 0; variable < variables; ++variable) {
    const SparseRow row = program_.hessian.lower()[variable];
    for (int k = 0; k < row.size(); ++k)
      values[*slot++] = is_free_[variable] * is_free_[row.indices[k]] * row.values[k];
    const double diagonal = program_.hessian.diagonal()[variable] + stiffness[variable] + drowned[variable];
    values[*slot++] = is_free_[variable] != 0 ? diagonal : 1;
  }
}

// The long rows come first. A column v of weight w is scaled by the root of |w|, and its corner is -sign(w).
void KktFactors::fill_border(ConstSpan stiffness) {
  const AssembledHessian& hessian = program_.hessian;
  const std::span<const int> places = ldl_.places();
  border_rows_.clear();
  std::ranges::copy_if(long_rows_, std::back_inserter(border_rows_),
                       [&](int constraint) { return stiffness[constraint] != 0; });
  const int rows = length(border_rows_);
  const int width = rows + length(hessian.weights());
  border_.reset(width, length(nodes_));
  corner_.reset(width, width);
  border_part_.resize(width);
  for (int k = 0; k < rows; ++k) {
    const SparseRow row = program_.rows[border_rows_[k] - program_.variables()];
    for (int entry = 0; entry < row.size(); ++entry)
      border_(k, places[row.indices[entry]]) = is_free_[row.indices[entry]] * row.values[entry];
    corner_(k, k) = -1 / stiffness[border_rows_[k]] - regularisation_;
  }
  positive_corners_ = 0;
  const Span roots = border_part_;
  for (int k = rows; k < width; ++k) {
    const double weight = hessian.weights()[k - rows];
    roots[k] = std::sqrt(std::abs(weight));
    corner_(k, k) = weight < 0 ? 1 : -1;
    positive_corners_ += static_cast<int>(weight < 0);
  }
  for (int variable = 0; width > rows && variable < program_.variables(); ++variable) {
    if (is_free_[variable] == 0) continue;
    const Span entries = border_.column(places[variable]);
    for (int k = rows; k < width; ++k) entries[k] = roots[k] * hessian.columns()(variable, k - rows);
  }
}

bool KktFactors::factorise_border() {
  if (corner_.rows() > 0) {
    ldl_.solve_lower(border_.all());
    scaled_border_ = border_;
    for (int place = 0; place < length(nodes_); ++place)
      linalg::scale(inverse_pivots_[place], scaled_border_.column(place));
    linalg::blas::gemm(-1, Form::plain, scaled_border_.all(), Form::transposed, border_.all(), 1,
                       corner_.all());
  }
  return corner_factors_.factorise(corner_);
}

void KktFactors::solve(Span x) {
  const std::span<const int> places = ldl_.places();
  for (int node = 0; node < length(nodes_); ++node) sparse_part_[places[node]] = x[nodes_[node]];
  ldl_.solve_lower(Span(sparse_part_));
  if (corner_.rows() > 0) {
    linalg::fill(border_part_, 0);
    for (int k = 0; k < length(border_rows_); ++k) border_part_[k] = x[border_rows_[k]];
    linalg::blas::gemv(-1, Form::plain, scaled_border_.all(), sparse_part_, 1, border_part_);
    corner_factors_.solve(border_part_);
    for (int k = 0; k < length(border_rows_); ++k) x[border_rows_[k]] = border_part_[k];
    linalg::blas::gemv(-1, Form::transposed, border_.all(), border_part_, 1, sparse_part_);
  }
  for (int place = 0; place < length(nodes_); ++place) sparse_part_[place] *= inverse_pivots_[place];
  ldl_.solve_lower_transposed(sparse_part_);
  for (int node = 0; node < length(nodes_); ++node) x[nodes_[node]] = sparse_part_[places[node]];
}

}  // namespace n4mcl::qp
