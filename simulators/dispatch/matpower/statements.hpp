// A case file is a MATLAB program. This takes the constants that it assigns to the case, passes over what
// cannot bear on the dispatch, and refuses every other statement.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "dispatch/matpower/constants.hpp"

namespace n4mcl::dispatch {

struct Field {
  int line = 0;
  Matrix rows;
};

// Those of baseMVA, bus, gen, branch, gencost and dcline that a version 2 file sets.
using Fields = std::map<std::string, Field, std::less<>>;

// `text` comes from plain_text().
Fields read_fields(std::string_view text);

}  // namespace n4mcl::dispatch
