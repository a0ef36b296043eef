// What n4mcl-dispatch prints for people.
#pragma once

#include <ostream>

#include "dispatch/solve.hpp"

namespace n4mcl::dispatch {

void write_heading(std::ostream& out, const Network& network);
void write_progress(std::ostream& out, const Progress& progress);
void write_report(std::ostream& out, const Outcome& outcome);

}  // namespace n4mcl::dispatch
