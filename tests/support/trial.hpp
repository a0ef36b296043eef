// Runs a model through run::Run. A broken promise of the interface, at any call or in the result, fails the
// current test.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "run/run.hpp"
#include "support/model.hpp"

namespace n4mcl::testing {

enum class Method { curved, linearised };
std::ostream& operator<<(std::ostream& stream, Method method);

// Generous limits, and a free call at every iteration so that each iterate is checked.
core::Settings settings_for(Method method);

// Alters the simulator's reply. Calls are numbered from 1, free calls included.
using Tamper = std::function<void(core::Exchange& exchange, int call)>;

// Makes one point in `period` undefined, chosen by a hash of the point; the start is spared.
enum class Undefined { refusal, nan, infinity };
Tamper undefined_points(Undefined kind, int period, const Vector& start);

// Makes one entry of a gradient wrong.
Tamper scaled_entry(int function, int variable, double factor);
void round_to_single(core::Exchange& exchange, int call);

// Checks a request against the bounds, the guard and the kind of differences.
void expect_lawful(const Model& model, const core::Settings& settings, const core::Exchange& exchange);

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
  core::Exchange& exchange() { return run_.exchange(); }
  int iterations() { return run_.result().counts.iterations; }
  // Once the run is over.
  Outcome conclude();

 private:
  void check_request(const core::Exchange& exchange);
  void check_iterate(const core::Exchange& exchange);
  void check_point() const;
  void check_first_order_conditions() const;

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
// From the given call on, the simulator leaves one output as it found it.
Outcome solve_without_writing(const Model& model, const core::Settings& settings, core::Output output,
                              int first_call = 1);

// For EXPECT_TRUE. The words are looked for in the message, or in each line of the log.
::testing::AssertionResult ends_as(const Outcome& outcome, core::Status status, std::string_view words = {});
::testing::AssertionResult logs(const Outcome& outcome, std::string_view words);

}  // namespace n4mcl::testing
