#include "dispatch/matpower/builtins.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <string>

namespace n4mcl::dispatch {
namespace {

constexpr auto bus_columns = std::to_array<NamedColumn>(
    {{"PQ", 1},     {"PV", 2},       {"REF", 3},     {"NONE", 4},  {"BUS_I", 1},    {"BUS_TYPE", 2},
     {"PD", 3},     {"QD", 4},       {"GS", 5},      {"BS", 6},    {"BUS_AREA", 7}, {"VM", 8},
     {"VA", 9},     {"BASE_KV", 10}, {"ZONE", 11},   {"VMAX", 12}, {"VMIN", 13},    {"LAM_P", 14},
     {"LAM_Q", 15}, {"MU_VMAX", 16}, {"MU_VMIN", 17}});

constexpr auto branch_columns = std::to_array<NamedColumn>(
    {{"F_BUS", 1},   {"T_BUS", 2},      {"BR_R", 3},      {"BR_X", 4},   {"BR_B", 5},       {"RATE_A", 6},
     {"RATE_B", 7},  {"RATE_C", 8},     {"TAP", 9},       {"SHIFT", 10}, {"BR_STATUS", 11}, {"PF", 14},
     {"QF", 15},     {"PT", 16},        {"QT", 17},       {"MU_SF", 18}, {"MU_ST", 19},     {"ANGMIN", 12},
     {"ANGMAX", 13}, {"MU_ANGMIN", 20}, {"MU_ANGMAX", 21}});

constexpr auto generator_columns = std::to_array<NamedColumn>(
    {{"GEN_BUS", 1},   {"PG", 2},       {"QG", 3},         {"QMAX", 4},     {"QMIN", 5},
     {"VG", 6},        {"MBASE", 7},    {"GEN_STATUS", 8}, {"PMAX", 9},     {"PMIN", 10},
     {"MU_PMAX", 22},  {"MU_PMIN", 23}, {"MU_QMAX", 24},   {"MU_QMIN", 25}, {"PC1", 11},
     {"PC2", 12},      {"QC1MIN", 13},  {"QC1MAX", 14},    {"QC2MIN", 15},  {"QC2MAX", 16},
     {"RAMP_AGC", 17}, {"RAMP_10", 18}, {"RAMP_30", 19},   {"RAMP_Q", 20},  {"APF", 21}});

constexpr auto cost_columns = std::to_array<NamedColumn>({{"PW_LINEAR", 1},
                                                          {"POLYNOMIAL", 2},
                                                          {"MODEL", 1},
                                                          {"STARTUP", 2},
                                                          {"SHUTDOWN", 3},
                                                          {"NCOST", 4},
                                                          {"COST", 5}});

// None of these runs text as code, or takes a function by its name.
constexpr std::string_view harmless_functions =
    " all angle any atan2 blanks cat ceil cell cell2mat cellstr char clock complex conj containers cumsum "
    "date"
    " datestr deal deg2rad diag diff double end eps eye false fieldnames find fix floor horzcat hypot i"
    " idx_area idx_ct idx_dcline imag int2str int32 intersect isempty isfield isfinite isinf ismember isnan j"
    " length linspace log10 logical lower mat2str max mean mfilename min mod nargin nnz norm now num2cell"
    " num2str numel ones prod rad2deg rand randi randn real rem repmat reshape round setdiff sign size sort"
    " sortrows sparse speye sprintf str2double strcat strcmp string strtrim struct sum table transpose true"
    " union unique upper vertcat zeros ";

}  // namespace

std::optional<double> constant_named(std::string_view name) {
  if (name == "Inf" || name == "inf") return std::numeric_limits<double>::infinity();
  if (name == "NaN" || name == "nan") return std::numeric_limits<double>::quiet_NaN();
  if (name == "pi") return std::numbers::pi;
  return std::nullopt;
}

// Where MATLAB's result is complex these give NaN, which no table accepts.
ElementaryFunction function_named(std::string_view name) {
  if (name == "abs") return [](double x) { return std::abs(x); };
  if (name == "sqrt") return [](double x) { return std::sqrt(x); };
  if (name == "exp") return [](double x) { return std::exp(x); };
  if (name == "log") return [](double x) { return std::log(x); };
  if (name == "sin") return [](double x) { return std::sin(x); };
  if (name == "cos") return [](double x) { return std::cos(x); };
  if (name == "tan") return [](double x) { return std::tan(x); };
  if (name == "asin") return [](double x) { return std::asin(x); };
  if (name == "acos") return [](double x) { return std::acos(x); };
  if (name == "atan") return [](double x) { return std::atan(x); };
  return nullptr;
}

std::span<const NamedColumn> columns_named_by(std::string_view function) {
  if (function == "idx_bus") return bus_columns;
  if (function == "idx_brch") return branch_columns;
  if (function == "idx_gen") return generator_columns;
  if (function == "idx_cost") return cost_columns;
  return {};
}

bool is_harmless(std::string_view function) {
  return constant_named(function) || function_named(function) != nullptr ||
         !columns_named_by(function).empty() ||
         harmless_functions.find(std::string(" ").append(function).append(" ")) != std::string_view::npos;
}

}  // namespace n4mcl::dispatch
