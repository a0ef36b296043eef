// What the first gradients say of the variables' units. A variable's *length* in a function is the move that
// would change that function by its own size: size / |slope|. No choice of units for the functions alters it.
#pragma once

#include "core/sample.hpp"

namespace n4mcl::core {

// A function whose value and terms are below this is either in small units, or made of a start's rounding
// errors. Only the other functions can tell which.
constexpr double least_ordinary_size = 1e-5;

// Of one variable, over the functions that have something to say of it.
struct Lengths {
  void add(double length) {
    shortest = std::min(shortest, length);
    sum_of_logarithms += std::log(length);
    ++count;
  }
  double mean() const { return std::exp(sum_of_logarithms / count); }

  double shortest = linalg::infinity;
  double sum_of_logarithms = 0;
  int count = 0;
};

// A value errs by its function's level of noise, and a slope by that times its variable's amplification.
// Clean values have no levels.
struct Errors {
  ConstSpan levels;
  ConstSpan amplifications;
};

class StartLengths {
 public:
  // `guesses` are the scales that hold without such evidence.
  StartLengths(const Problem& problem, ConstSpan guesses, const Sample& start, const Gradients& gradients,
               Errors errors);

  linalg::SmallVector<Lengths> find() const;
  // Takes the sizes of functions that prove far larger than they were at the start. Returns whether any does.
  bool note_growth(const Sample& sample, const Gradients& gradients);

 private:
  using Reaches = linalg::SmallVector<double>;

  double size_of(const Sample& sample, int function, linalg::SparseRow gradient) const;
  Reaches find_reaches() const;
  bool spread(Reaches& reaches, bool is_backward) const;

  const Problem& problem_;
  linalg::SmallVector<double> guesses_;
  Gradients slopes_;  // Those of the start that stand out from their errors.
  linalg::SmallVector<double> levels_;
  linalg::SmallVector<double> sizes_;  // One a function; 0 where the noise hides it.
};

}  // namespace n4mcl::core
