// Gradients by differences along the axes, several at once where a pattern allows. They are forward until a
// method asks for sharper ones. Those are central, and measure the curvature too; while the run stays near
// that point, a forward difference less its known truncation error is as good.
#pragma once

#include "core/differences/columns.hpp"
#include "core/differences/difference_steps.hpp"
#include "core/differences/leaning.hpp"
#include "core/differences/supplied_gradients.hpp"

namespace n4mcl::core {

class DifferenceGradients {
 public:
  DifferenceGradients(Simulator& simulator, const Scales& scales, const Noise& noise, Resolution& resolution,
                      Stencil first_stencil);

  FrameStack& frames() { return simulator_.frames(); }

  // The sample knows these functions' values. Rows outside the range are left empty. False if some variable
  // cannot be moved either way.
  Task<bool> estimate(const Sample& sample, FunctionRange functions, Gradients& gradients);

  SuppliedGradients& supplied() { return supplied_; }

  // From the next estimate on.
  void sharpen() { stencil_ = Stencil::central; }
  // For noise that has fallen: the last steps were longer than they need be, and forward ones may do again.
  void blunt() {
    stencil_ = first_stencil_;
    is_sharp_ = false;
  }
  // False if the steps are as short as they will go.
  bool shorten();
  // Has the curvature measured in the variables that a bound holds, too. False if that was so already.
  bool doubt_bounds();
  const Columns& columns() const { return columns_; }
  // Those of the last whole estimate.
  ConstSpan steps() const { return reaches_; }
  // Whether x lies within the steps of the last whole estimate.
  bool covers(ConstSpan x) const;
  // Whether the last whole estimate was as good as differences get.
  bool is_sharp() const { return is_sharp_; }
  bool is_central() const { return is_central_; }
  // The shortest and the longest step of that estimate, in sizes.
  std::pair<double, double> range_of_steps() const;

 private:
  struct Axis {
    // The guard may have withheld the objective.
    int first_known_place() const {
      return difference.has_objective() ? objective : std::max(1, places.first);
    }

    AxisStep step;
    FunctionRange places{};                      // In its column, of the functions that are wanted.
    LineDifference difference;                   // Which knows the functions by those places.
    std::optional<LineDifference::Probe> probe;  // Of the round under way.
    double curvature_age = linalg::infinity;     // The distance gone, in sizes, since it was measured.
  };

  void plan(const Sample& sample, FunctionRange functions);
  Task<> probe_axes(const Sample& sample, FunctionRange functions);
  void announce_round(const Sample& sample, FunctionRange functions, bool is_first,
                      Announcement& announcement);
  bool choose_probe(int variable, double x);
  std::optional<LineDifference::Probe> next_probe(LineDifference& difference, int variable, double x) const;
  Task<bool> probe_together(const Sample& sample, FunctionRange functions, std::span<const int> variables);
  Task<> probe_apart(const Sample& sample, FunctionRange functions);
  void record_probe(const Sample& sample, int variable);
  bool finish_axes();
  void remove_truncation();
  Task<bool> lean_inward(const Sample& sample, const Gradients& gradients);
  SlopeQuality quality_of(int variable, double x) const;
  void publish(const Sample& sample);
  bool has_curvature(const Axis& axis) const;

  // In first_steps.cpp.
  struct Attempt;
  Task<> lengthen_lost_steps(const Sample& sample, FunctionRange functions);
  void find_terms(const Sample& sample);
  bool is_lost(const Sample& sample, int variable);
  double least_change(int function, bool is_short) const;
  bool reconcile(const Attempt& earlier);

  Simulator& simulator_;
  const Problem& problem_;
  const Scales& scales_;
  const Noise& noise_;
  Resolution& resolution_;
  DifferenceSteps steps_;
  Leaning leaning_;
  SuppliedGradients supplied_;
  Stencil first_stencil_;
  Stencil stencil_;
  bool doubts_bounds_ = false;
  bool is_central_ = false;
  bool is_sharp_ = false;
  bool is_whole_ = false;  // The estimate under way.
  std::vector<Axis> axes_;
  Vector last_x_;
  Vector centre_;  // These two of the last whole estimate.
  Vector reaches_;
  Vector sizes_;
  Vector terms_;  // Of each function at the start: the sum of their magnitudes.
  Sample probe_;
  Columns columns_;
  Vector slopes_;  // Tables by columns.
  Vector curvatures_;
  Vector base_values_;  // Of one column.
  Vector probe_values_;
  std::vector<int> moving_;
  std::vector<int> blocked_;  // Variables that cannot move alone without the guard withholding the objective.
};

}  // namespace n4mcl::core
