// What the statements of a case file have defined so far.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "dispatch/matpower/matrix.hpp"

namespace n4mcl::dispatch {

struct Field {
  int line = 0;
  Matrix rows;
};

// Those of baseMVA, bus, gen, branch, gencost, dcline and dclinecost that a file sets.
using Fields = std::map<std::string, Field, std::less<>>;

struct Workspace {
  std::string_view case_name = "mpc";
  Fields fields;
  // A variable has no value if its statement was passed over.
  std::map<std::string_view, std::optional<Matrix>> variables;
};

}  // namespace n4mcl::dispatch
