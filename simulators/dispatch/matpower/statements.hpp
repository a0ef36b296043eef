// A case file is a MATLAB program. This runs its assignments of arithmetic, passes over what cannot bear on
// the dispatch, and refuses every other statement.
#pragma once

#include <string_view>

#include "dispatch/matpower/workspace.hpp"

namespace n4mcl::dispatch {

// `text` comes from plain_text(). The tables have the columns of version 2 of the format.
Fields read_fields(std::string_view text);

}  // namespace n4mcl::dispatch
