// On a vector of a few entries, a loop's bookkeeping costs more than its arithmetic, unless the compiler
// knows the length and unrolls it.
#pragma once

#include <type_traits>

namespace n4mcl::linalg {

// Calls `kernel` with the length: as a constant if it is short, and as an int otherwise.
template <class Kernel>
[[gnu::always_inline]] inline decltype(auto) with_length(int length, Kernel kernel) {
  switch (length) {
    case 1:
      return kernel(std::integral_constant<int, 1>());
    case 2:
      return kernel(std::integral_constant<int, 2>());
    case 3:
      return kernel(std::integral_constant<int, 3>());
    case 4:
      return kernel(std::integral_constant<int, 4>());
    case 5:
      return kernel(std::integral_constant<int, 5>());
    case 6:
      return kernel(std::integral_constant<int, 6>());
    case 7:
      return kernel(std::integral_constant<int, 7>());
    case 8:
      return kernel(std::integral_constant<int, 8>());
    default:
      return kernel(length);
  }
}

}  // namespace n4mcl::linalg
