// A caller's two arrays that describe a pattern by rows: their check, and their copy.
#pragma once

#include <string>

#include "core/pattern.hpp"

namespace n4mcl::api {

struct PatternArrays {
  const int* starts;  // One a row, and then their end.
  const int* variables;
  int rows;
  int origin;  // 1 in Fortran, whose elements are written with round brackets, and 0 in C.
  const char* starts_name;
  const char* variables_name;

  // Names the first entry that is wrong, or nothing. It reads no further than sound starts lead it.
  std::string check(int variable_count) const;
  // Appends the variables of one row, counted from 0.
  void copy_row(int row, std::vector<int>& copy) const;
};

}  // namespace n4mcl::api
