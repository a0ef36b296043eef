// What a method reports to: it counts and shows the iterates, keeps the best one, and alone decides that a
// point is feasible or optimal.
#pragma once

#include "core/channel.hpp"
#include "core/iteration_table.hpp"
#include "core/log.hpp"
#include "core/optimality.hpp"

namespace n4mcl::core {

struct Tolerances {
  double residual;
  double gap;
  double equality;
};

struct Assessment {
  FirstOrderError error;
  bool converged = false;  // Feasible, and both errors within tolerance.
};

class Monitor {
 public:
  Monitor(const Problem& problem, const Settings& settings, Channel& channel, Log& log, Counts& counts);

  const Tolerances& tolerances() const { return tolerances_; }
  ConstSpan scales() const { return check_.scales(); }
  double objective_size(double value) const { return check_.objective_size(value); }
  // A change of f that the stopping test takes for none.
  double negligible_gain(double value) const { return tolerances_.gap * objective_size(value); }
  FrameStack& frames() { return channel_.frames(); }

  // These take a sample whose constraints are all known.
  bool holds_inequalities(const Sample& sample) const;
  bool is_feasible(const Sample& sample) const;
  bool is_unbounded(const Sample& sample) const;
  double violation(const Sample& sample) const;

  // Lets an inequality that leaves no interior be met to the tolerance on equalities from now on. Refused
  // once any point has shown that there is an interior.
  bool concede(int inequality);
  // The value up to which an inequality holds: zero unless it was conceded.
  double allowance(int inequality) const { return allowances_[inequality]; }

  // Keeps the sample if it is the best so far.
  void offer(const Sample& sample);
  // Ends an iteration at this sample: counts, offers and logs it, and makes the free call.
  Task<> accept(const Sample& sample);
  bool is_out_of_iterations() const { return counts_.iterations >= settings_.iteration_limit; }

  // Measures the first-order conditions with multipliers ordered as DUAL. A method that ends as converged or
  // infeasible returns the point it assessed last; for infeasible, with the multipliers of the least
  // violation, which are nonzero for the constraints that conflict.
  Assessment assess(const Sample& sample, const Gradients& gradients, ConstSpan multipliers);

  // Whether the last assessment found that.
  bool has_converged() const { return has_converged_; }
  // A start near the solution has no steep slope to give the objective its unit, but its curvature does. The
  // last assessment is made again in that light.
  void reassess(double curvature);

  // For the run.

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
        : sample(problem), multipliers(problem.variables + problem.constraints()) {}
    Sample sample;
    Vector multipliers;  // They mean nothing until the sample is assessed.
    double residual = -1;
    bool is_assessed = false;
  };

  static bool rests_on_assessment(Status status) {
    return status == Status::converged || status == Status::infeasible;
  }
  bool is_stationary(double residual, Progress progress);
  double difference_error(ConstSpan multipliers);
  void judge(const FirstOrderError& error, Progress progress);
  void share_assessment();
  bool is_better(const Sample& sample, const Sample& rival) const;

  const Problem& problem_;
  const Settings& settings_;
  Channel& channel_;
  Log& log_;
  Counts& counts_;
  Tolerances tolerances_;
  OptimalityCheck check_;
  Vector allowances_;
  Record best_;
  Record assessed_;
  IterationTable table_;
  double difference_error_ = 0;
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

  FrameStack& frames() const { return channel.frames(); }
};

}  // namespace n4mcl::core
