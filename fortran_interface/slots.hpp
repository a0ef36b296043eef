// The layout of IZ and DZ, numbered from 1 as in n4mcl.inc.
#pragma once

namespace n4mcl::fortran {

inline constexpr int work_size = 64;
inline constexpr int last_setting = 32;
inline constexpr int use_settings = 2;  // MODE on entry.

enum IntegerSlot {
  iz_guard_objective = 1,
  iz_differences = 2,
  iz_check_derivatives = 3,
  iz_warm_start = 4,
  iz_sign_search = 5,
  iz_most_cuts = 6,
  iz_cold_basis = 7,
  iz_typical_sizes = 8,
  iz_objective_pattern = 9,
  iz_journal_length = 10,
  iz_label_length = 11,
  iz_earlier_length = 12,
  iz_feasible = 33,
  iz_pivots = 34,
  iz_value_calls = 35,
  iz_gradient_calls = 36,
  iz_blamed_function = 37,
  iz_blamed_variable = 38,
  iz_replayed = 39,
  iz_first_letter = 65,
};

enum RealSlot {
  dz_time_limit = 1,
  dz_unbounded_below = 2,
  dz_noise = 3,
  dz_violation = 33,
  dz_residual = 34,
  dz_objective_noise = 35,
  dz_remaining_gain = 36,
  dz_first_size = 65,
};

// Where the entries private to the reverse entries begin.
inline constexpr int first_private_integer = 57;
inline constexpr int first_private_real = 63;

// IZ or DZ.
template <class Entry>
struct WorkArray {
  Entry* entries;
  int size;

  Entry& operator()(int slot) const { return entries[slot - 1]; }
  bool is_long_enough() const { return size >= work_size; }
};

}  // namespace n4mcl::fortran
