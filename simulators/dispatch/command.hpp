#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace n4mcl::dispatch {

// The command n4mcl-dispatch, given its arguments without its own name. Returns the exit status.
int run_command(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors);

}  // namespace n4mcl::dispatch
