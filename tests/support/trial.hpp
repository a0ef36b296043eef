// Runs a model through run::Run. A broken promise of the interface, at any call or in the result, fails the
// current test.
#pragma once

#include <string>

#include "run/run.hpp"
#include "support/model.hpp"

namespace n4mcl::testing {

enum class Method { curved, linearised };

// Generous limits, and a free call at every iteration so that each iterate is checked.
core::Settings settings_for(Method method);

// Alters the simulator's reply. Calls are numbered from 1, free calls included.
using Tamper = std::function<void(core::Exchange& exchange, int call)>;

// Makes one point in `period` undefined, chosen by a hash of the point; the start is spared.
enum class Undefined { refusal, nan, infinity };
Tamper undefined_points(Undefined kind, int period, const Vector& start);

// Fills in what the request asks for, and nothing else.
void simulate(const Model& model, core::Exchange& exchange);

struct Outcome : core::Result {
  std::vector<std::string> log;
  std::vector<Vector> points;  // Of every call.
};

class Trial {
 public:
  Trial(Model model, const core::Settings& settings, Tamper tamper = {});

  // As Run::advance; each true is to be followed by answer().
  bool advance() { return run_.advance(); }
  void answer();
  int iterations() { return run_.result().counts.iterations; }
  // Once the run is over.
  Outcome conclude();

 private:
  void check_request(const core::Exchange& exchange);
  void check_iterate(const core::Exchange& exchange);
  void check_point() const;
  void check_first_order_conditions() const;
  bool holds_inequalities(const Vector& values) const;

  Model model_;
  core::Settings settings_;
  Tamper tamper_;
  Outcome outcome_;
  run::Run run_;
  int simulations_ = 0;
  Vector last_valued_;      // The point at which values were last asked for.
  Vector feasible_values_;  // At the latest iterate, once the inequalities hold.
};

Outcome solve(const Model& model, const core::Settings& settings, const Tamper& tamper = {});

}  // namespace n4mcl::testing
