#include "api/pattern_arrays.hpp"

#include <climits>
#include <utility>

#include "core/log.hpp"

namespace n4mcl::api {

std::string PatternArrays::check(int variable_count) const {
  const auto element = [this](const char* name, const int* array, int index) {
    return origin == 1 ? core::format("%s(%d) = %d", name, index + 1, array[index])
                       : core::format("%s[%d] = %d", name, index, array[index]);
  };
  if (starts[0] != origin) return element(starts_name, starts, 0) + core::format(" must be %d", origin);
  for (int row = 1; row <= rows; ++row) {
    const long long length = 0LL + starts[row] - starts[row - 1];
    if (length >= 0 && length <= variable_count && starts[row] < INT_MAX - variable_count) continue;
    return element(starts_name, starts, row) + " must exceed " + element(starts_name, starts, row - 1) +
           core::format(" by 0 to %d, the number of variables", variable_count);
  }
  std::vector<int> last_entry(variable_count, -1);
  for (int row = 0; row < rows; ++row) {
    const int first = starts[row] - origin;
    for (int entry = first; entry < starts[row + 1] - origin; ++entry) {
      if (variables[entry] < origin || variables[entry] - origin >= variable_count) {
        return element(variables_name, variables, entry) +
               core::format(" is no variable: they are %d to %d", origin, variable_count - 1 + origin);
      }
      const int earlier = std::exchange(last_entry[variables[entry] - origin], entry);
      if (earlier >= first) {
        return element(variables_name, variables, entry) + " repeats " +
               element(variables_name, variables, earlier) + " in the same function";
      }
    }
  }
  return {};
}

void PatternArrays::copy_row(int row, std::vector<int>& copy) const {
  for (int entry = starts[row]; entry < starts[row + 1]; ++entry)
    copy.push_back(variables[entry - origin] - origin);
}

}  // namespace n4mcl::api
