// The libFuzzer entry for the case reader; docs/dispatch.md has the command.
#include <cstdint>
#include <cstdlib>

#include "simulators/reader_contract.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using n4mcl::testing::Reading;
  if (n4mcl::testing::try_reading({reinterpret_cast<const char*>(data), size}) == Reading::broken)
    std::abort();
  return 0;
}
