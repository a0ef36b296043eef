// What the log says before a run, of each call, and after it.
#pragma once

#include "core/exchange.hpp"
#include "core/log.hpp"
#include "core/result.hpp"

namespace n4mcl::run {

void log_start(core::Log& log, const core::Problem& problem, const core::Settings& settings);
// Once the simulator has answered.
void log_call(core::Log& log, const core::Problem& problem, const core::Exchange& exchange, int number);
void log_verdict(core::Log& log, core::Language language, const core::Result& result);
// For a result that holds a point.
void log_summary(core::Log& log, const core::Problem& problem, const core::Result& result);

}  // namespace n4mcl::run
