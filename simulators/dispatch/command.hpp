#pragma once

#include <functional>
#include <ostream>
#include <string>
#include <vector>

namespace n4mcl::dispatch {

// The command n4mcl-dispatch, given its arguments without its own name. Returns the exit status. Once
// `interrupted` says so, the search ends and its best dispatch is printed.
int run_command(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors,
                const std::function<bool()>& interrupted = {});

}  // namespace n4mcl::dispatch
