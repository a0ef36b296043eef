// A channel and a monitor with no method above them, so that a test can make each request itself.
#pragma once

#include <gtest/gtest.h>

#include "core/monitor.hpp"
#include "support/trial.hpp"

namespace n4mcl::testing {

struct Bench {
  explicit Bench(Model given, const core::Settings& chosen = settings_for(Method::curved))
      : model(completed(std::move(given), chosen)),
        settings(chosen),
        channel(model.problem, settings, log, counts),
        monitor(model.problem, settings, channel, log, counts) {}

  static Model completed(Model model, const core::Settings& settings) {
    run::complete(model.problem, settings);
    return model;
  }

  template <class Value>
  Value await(core::Task<Value> task) {
    core::Simulator& simulator = channel.simulator();
    for (task.start(); !task.done(); simulator.resume()) {
      if (simulator.interruption()) throw std::runtime_error("the request was interrupted");
      expect_lawful(model, settings, simulator.exchange());
      simulate(model, simulator.exchange());
      if (tamper) tamper(simulator.exchange(), counts.simulations);
    }
    return task.result();
  }

  core::Sample at(Vector x) const {
    core::Sample sample(model.problem);
    sample.x = std::move(x);
    return sample;
  }

  core::Sample evaluated(Vector x) {
    core::Sample sample = at(std::move(x));
    EXPECT_TRUE(await(channel.evaluate(sample)));
    return sample;
  }

  core::Gradients differentiated(core::Sample& sample) {
    core::Gradients gradients;
    if (!await(channel.differentiate(sample, gradients))) throw std::runtime_error("no gradients");
    return gradients;
  }

  core::Assessment assess(core::Sample& sample, const Vector& multipliers) {
    return monitor.assess(sample, differentiated(sample), multipliers);
  }

  core::Result report(core::Status status) {
    core::Result result;
    result.status = status;
    monitor.report(result);
    return result;
  }

  Model model;
  core::Settings settings;
  Tamper tamper;
  core::Counts counts;
  core::Log log{0};
  core::Channel channel;
  core::Monitor monitor;
};

}  // namespace n4mcl::testing
