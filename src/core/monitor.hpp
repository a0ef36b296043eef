// What a method reports to: it counts and shows the iterates, keeps the best one, and alone decides that a
// point is feasible or optimal.
#pragma once

#include <functional>

#include "core/channel.hpp"
#include "core/differences/noise_allowance.hpp"
#include "core/history.hpp"
#include "core/iteration_table.hpp"
#include "core/log.hpp"
#include "core/optimality.hpp"

namespace n4mcl::core {

struct Tolerances {
  double residual;
  double gap;
};

struct Assessment {
  FirstOrderError error;
  bool converged = false;  // Feasible, and both errors within tolerance or below what the values can show.
  // It would have converged, but on differences that hide too much, or on a noise that was measured far away.
  bool wants_sharper = false;
  bool awaits_noise = false;
};

class Monitor {
 public:
  Monitor(const Problem& problem, const Settings& settings, Channel& channel, Log& log, Counts& counts);

  // What a method steers by. A loose EPS does not change them: it only ends the same path sooner.
  const Tolerances& tolerances() const { return steering_; }
  const Tolerances& accepted_tolerances() const { return tolerances_; }
  // How well a constraint must be met if it is an equality, or an inequality that was conceded.
  double equality_tolerance(int function) const;
  ConstSpan scales() const { return channel_.scales().all(); }
  double objective_size(double value) const { return check_.objective_size(value); }
  // A change of f that is not worth a step, and one that the stopping test takes for none. Both include what
  // the noise hid at the last assessment.
  double negligible_gain(double value) const {
    return steering_.gap * objective_size(value) + allowance_.hidden_gain();
  }
  double tolerated_gain(double value) const {
    return tolerances_.gap * objective_size(value) + allowance_.hidden_gain();
  }
  double hidden_gain() const { return allowance_.hidden_gain(); }
  // The share of their noise by which a step should keep inside the inequalities.
  double slack_share() const { return allowance_.slack_share(); }
  FrameStack& frames() { return channel_.frames(); }

  // These take a sample whose constraints are all known.
  bool holds_inequalities(const Sample& sample) const;
  // Every constraint, each to the tolerance on equalities.
  bool is_within_tolerance(const Sample& sample) const;
  bool is_feasible(const Sample& sample) const;
  bool is_unbounded(const Sample& sample) const;
  double violation(const Sample& sample) const;

  // Conceding an inequality that leaves no interior lets it be met to the tolerance on equalities from now
  // on. Refused once any point has shown that there is an interior.
  bool concede(int inequality);
  // Takes all that back if this iterate shows that there is an interior after all.
  void withdraw_concessions(const Sample& iterate);
  // The value up to which an inequality holds: zero unless it was conceded.
  double allowance(int inequality) const {
    return is_conceded_[inequality] != 0 ? equality_tolerance(inequality) : 0;
  }

  // Keeps the sample if it is the best so far.
  void offer(const Sample& sample);
  // Ends an iteration at this sample: counts, offers and logs it, and makes the free call.
  Task<> accept(const Sample& sample);
  bool is_out_of_iterations() const { return counts_.iterations >= settings_.iteration_limit; }

  // Measures the first-order conditions with multipliers ordered as DUAL. A method that ends as converged or
  // infeasible returns the point it assessed last; for infeasible, with the multipliers of the least
  // violation, which are nonzero for the constraints that conflict. A method that knows the objective's
  // second derivative in each scaled variable passes them.
  Assessment assess(const Sample& sample, const Gradients& gradients, ConstSpan multipliers,
                    ConstSpan curvatures = {});
  // A method's own estimate of how much lower f may be near the point assessed last, which is judged again.
  Assessment note_remaining_gain(double gain);

  // No lower point can be found: the last assessment is made again, and allows for rounding in f.
  bool passes_as_a_stall();

  // Whether the last assessment found that.
  bool has_converged() const { return has_converged_; }
  // Whether, under noise or differences, it found the slopes as small as they can be shown to be.
  bool is_stationary() const { return is_stationary_; }
  // A start near the solution has no steep slope to give the objective its unit, but its curvature does. The
  // last assessment is made again in that light.
  void reassess(double curvature);

  // For the run.

  // Is shown each iterate after the start.
  std::function<void(const Sample&)> on_iterate;
  // Takes the start, of which only the constraints need be known, as iterate 0.
  void begin(const Sample& start);
  // A method's verdict if what was assessed bears it out, and otherwise `stalled`. A stall where rounding
  // explains the residual is convergence.
  Status uphold(Status claim);
  // The point that goes with a verdict.
  const Sample& final_sample(Status status) const {
    return rests_on_assessment(status) ? assessed_.sample : best_.sample;
  }
  // Hands over the point, its values, multipliers and measures, according to result.status. It allocates
  // nothing, and the monitor is spent afterwards.
  void report(Result& result);
  void close_table() { table_.flush(); }

 private:
  struct Record {
    explicit Record(const Problem& problem)
        : sample(problem),
          multipliers(problem.variables + problem.constraints()),
          gradient(problem.variables) {}
    Sample sample;
    Vector multipliers;                    // They mean nothing until the sample is assessed.
    linalg::SmallVector<double> gradient;  // Of the objective; nor does this.
    double residual = -1;
    double remaining_gain = -1;
    bool is_assessed = false;
  };

  static bool rests_on_assessment(Status status) {
    return status == Status::converged || status == Status::infeasible;
  }
  void note_function_sizes(const Sample& sample, const Gradients& gradients);
  Assessment judge(Progress progress);
  bool passes(const FirstOrderError& error) const;
  Assessment judge_under_noise(Progress progress);
  double excess(const Sample& sample) const;
  void share_assessment();
  bool is_better(const Sample& sample, const Sample& rival) const;

  const Problem& problem_;
  const Settings& settings_;
  Channel& channel_;
  Log& log_;
  Counts& counts_;
  Tolerances tolerances_;
  Tolerances steering_;
  double equality_tolerance_;
  OptimalityCheck check_;
  NoiseAllowance allowance_;
  linalg::SmallVector<char> is_conceded_;       // One a function.
  linalg::SmallVector<double> function_sizes_;  // The largest value or slope seen, up to about 1.
  Vector noise_;                                // Room for the result's.
  Record best_;
  Record assessed_;
  IterationTable table_;
  bool is_stationary_ = false;
  bool has_best_ = false;
  bool has_converged_ = false;  // At the last assessment.
};

// All that a method is given. Its entry is `Task<Status> solve(Context&, Sample& start, Gradients&)`, with
// the start evaluated, differentiated and offered; both are the method's to overwrite.
struct Context {
  const Problem& problem;
  const Settings& settings;
  Channel& channel;
  Monitor& monitor;
  Log& log;
  Counts& counts;
  History history{};  // Until a method has used it.

  FrameStack& frames() const { return channel.frames(); }
};

}  // namespace n4mcl::core
