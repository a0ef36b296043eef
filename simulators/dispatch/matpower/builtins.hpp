// The names that MATLAB and MATPOWER define, as far as the reader knows them.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace n4mcl::dispatch {

std::optional<double> constant_named(std::string_view name);  // pi, Inf, NaN

using ElementaryFunction = double (*)(double);
ElementaryFunction function_named(std::string_view name);  // null if there is none

struct NamedColumn {
  std::string_view name;
  int number;
};
// What idx_bus, idx_brch, idx_gen or idx_cost returns, in order. Empty for any other name.
std::span<const NamedColumn> columns_named_by(std::string_view function);

// Whether a call is known to change no variable of its caller. `eval`, `load` and the user's own are not.
bool is_harmless(std::string_view function);

}  // namespace n4mcl::dispatch
