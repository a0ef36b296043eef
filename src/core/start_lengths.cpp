#include "core/start_lengths.hpp"

#include "core/differences/noise.hpp"

namespace n4mcl::core {
namespace {

// A size below the first figure is taken for rounding error, if size / slope is below the second.
constexpr double least_size = 1e-10;
constexpr double least_length = 1e-14;

// A function is near zero by chance if its size is below this share of what one variable's reach does to it.
constexpr double near_zero_share = 1e-5;
// In guesses. A longer length comes from a slope that happens to vanish, and gives no reach.
constexpr double longest_length = 1e3;

// Through the functions, forth and back. Two follow a chain of any length whose links are in order.
constexpr int most_sweeps = 10;

// A function that grows by this factor was near zero at the start.
constexpr double telling_growth = 1e3;

}  // namespace

StartLengths::StartLengths(const Problem& problem, ConstSpan guesses, const Sample& start,
                           const Gradients& gradients, Errors errors)
    : problem_(problem), sizes_(problem.functions()) {
  guesses_.assign(guesses);
  levels_.assign(errors.levels);
  slopes_.reserve(gradients.rows(), gradients.entries());
  for (int function = 0; function < problem.functions(); ++function) {
    const linalg::SparseRow gradient = gradients[function];
    for (int k = 0; k < gradient.size(); ++k) {
      const int variable = gradient.indices[k];
      const double error = levels_.empty() ? 0 : levels_[function] * errors.amplifications[variable];
      if (std::abs(gradient.values[k]) > visible_errors * error) slopes_.push(variable, gradient.values[k]);
    }
    slopes_.end_row();
    if (start.known[function] != 0) sizes_[function] = size_of(start, function, slopes_[function]);
  }
}

// Its value, or its largest term.
double StartLengths::size_of(const Sample& sample, int function, linalg::SparseRow gradient) const {
  double size = std::abs(sample.values[function]);
  for (int k = 0; k < gradient.size(); ++k) {
    const int variable = gradient.indices[k];
    const double width = problem_.upper[variable] - problem_.lower[variable];
    const double extent = std::min(std::abs(sample.x[variable]), width > 0 ? width : linalg::infinity);
    size = std::max(size, std::abs(gradient.values[k]) * extent);
  }
  return levels_.empty() || size >= visible_levels * levels_[function] ? size : 0;
}

// A start of 1e-12 for 0 makes x - y look like a function in small units. It is not, if x + y - 1 is there
// too.
linalg::SmallVector<Lengths> StartLengths::find() const {
  Reaches reaches = find_reaches();
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    if (!spread(reaches, sweep % 2 == 1)) break;
  }
  linalg::SmallVector<Lengths> lengths(problem_.variables);
  for (int function = 0; function < problem_.functions(); ++function) {
    const linalg::SparseRow gradient = slopes_[function];
    const double size = sizes_[function];
    if (size <= near_zero_share * largest_change(gradient, reaches)) continue;
    for (int k = 0; k < gradient.size(); ++k) {
      const double length = size / std::abs(gradient.values[k]);
      if (length >= least_length || size > least_size) lengths[gradient.indices[k]].add(length);
    }
  }
  return lengths;
}

// A variable's reach is its longest length, up to its guess: a move that some function finds ordinary.
StartLengths::Reaches StartLengths::find_reaches() const {
  Reaches reaches(problem_.variables);
  for (int function = 0; function < problem_.functions(); ++function) {
    const linalg::SparseRow gradient = slopes_[function];
    for (int k = 0; sizes_[function] >= least_ordinary_size && k < gradient.size(); ++k) {
      const int variable = gradient.indices[k];
      const double length = sizes_[function] / std::abs(gradient.values[k]);
      if (length < longest_length * guesses_[variable])
        reaches[variable] = std::max(reaches[variable], std::min(length, guesses_[variable]));
    }
  }
  return reaches;
}

// In a function that is near zero, each variable reaches as far as it must to balance the others. Returns
// whether any reach has grown much.
bool StartLengths::spread(Reaches& reaches, bool is_backward) const {
  bool has_spread = false;
  for (int count = 0; count < problem_.functions(); ++count) {
    const int function = is_backward ? problem_.constraints() - count : count;
    const linalg::SparseRow gradient = slopes_[function];
    const double change = largest_change(gradient, reaches);
    for (int k = 0; sizes_[function] < near_zero_share * change && k < gradient.size(); ++k) {
      const int variable = gradient.indices[k];
      const double reach = std::min(change / std::abs(gradient.values[k]), guesses_[variable]);
      if (reach <= telling_growth * reaches[variable]) continue;
      reaches[variable] = reach;
      has_spread = true;
    }
  }
  return has_spread;
}

bool StartLengths::note_growth(const Sample& sample, const Gradients& gradients) {
  bool has_grown = false;
  for (int function = known_functions(sample).first; function < problem_.functions(); ++function) {
    const double size = size_of(sample, function, gradients[function]);
    if (size <= telling_growth * sizes_[function]) continue;
    sizes_[function] = size;
    has_grown = true;
  }
  return has_grown;
}

}  // namespace n4mcl::core
