#include "problems/variations.hpp"

#include <cmath>

#include "problems/tape.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr double start_perturbation = 0.1;
constexpr double data_change = 0.01;

// Adds a linear term to the objective and a constant to each constraint.
class ShiftedFunctions : public Functions {
 public:
  ShiftedFunctions(const Problem& problem, ConstSpan solution, Draws& draws) : original_(problem.functions) {
    pattern_ = original_->pattern();
    const Vector values = problem.values_at(solution);
    const Vector derivatives = problem.derivatives_at(solution);
    for (int k = 0; k < pattern_.first[1]; ++k) {
      slopes_.push_back(draws.sign() * data_change * std::max(1.0, std::abs(derivatives[k])));
    }
    for (int i = 1; i <= problem.constraints(); ++i) {
      // Linearised at s, the constraint compares a.x with a.s - c(s).
      double right_hand_side = -values[i];
      for (int k = pattern_.first[i]; k < pattern_.first[i + 1]; ++k) {
        right_hand_side += derivatives[k] * solution[pattern_.variable[k]];
      }
      offsets_.push_back(draws.sign() * data_change * right_hand_side);
    }
  }

  void evaluate(ConstSpan x, Span values) override {
    original_->evaluate(x, values);
    for (std::size_t k = 0; k < slopes_.size(); ++k) values[0] += slopes_[k] * x[pattern_.variable[k]];
    for (std::size_t i = 0; i < offsets_.size(); ++i) values[1 + i] += offsets_[i];
  }

  void differentiate(ConstSpan x, Span derivatives) override {
    original_->differentiate(x, derivatives);
    for (std::size_t k = 0; k < slopes_.size(); ++k) derivatives[k] += slopes_[k];
  }

 private:
  std::shared_ptr<Functions> original_;
  Vector slopes_;
  Vector offsets_;
};

}  // namespace

Draws::Draws(unsigned seed, const std::string& name) {
  std::vector<unsigned> words{seed};
  for (const unsigned char letter : name) words.push_back(letter);
  std::seed_seq sequence(words.begin(), words.end());
  engine_.seed(sequence);
}

// The standard fixes the engine's output, but not that of its distributions.
double Draws::uniform() { return 2 * static_cast<double>(engine_()) / std::mt19937::max() - 1; }

Problem with_perturbed_start(Problem problem, Draws& draws) {
  for (double& x : problem.start) x += start_perturbation * std::max(1.0, std::abs(x)) * draws.uniform();
  return problem;
}

Problem with_changed_data(Problem problem, ConstSpan solution, Draws& draws) {
  if (const auto* tape = dynamic_cast<const Tape*>(problem.functions.get())) {
    problem.functions = tape->with_scaled_coefficients([&] { return 1 + data_change * draws.sign(); });
  } else {
    problem.functions = std::make_shared<ShiftedFunctions>(problem, solution, draws);
  }
  problem.minima.clear();
  return problem;
}

}  // namespace n4mcl::benchmark
