// What n4mcl-dispatch prints for programs: one JSON object. Its keys are listed in docs/dispatch.md.
#pragma once

#include <ostream>

#include "dispatch/matpower/case_error.hpp"
#include "dispatch/solve.hpp"

namespace n4mcl::dispatch {

void write_json(std::ostream& out, const Outcome& outcome);
void write_json(std::ostream& out, const CaseError& error);

}  // namespace n4mcl::dispatch
