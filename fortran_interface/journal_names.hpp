// The texts of a journal, as N4MCLJ leaves them in IZ: the entries take no text, and the library keeps no
// state.
#pragma once

#include <string>

#include "core/problem.hpp"
#include "slots.hpp"

namespace n4mcl::fortran {

// Says why they cannot be read, or nothing.
std::string check_journal_names(WorkArray<int> iz);
void read_journal_names(WorkArray<int> iz, core::Settings& settings);

}  // namespace n4mcl::fortran
