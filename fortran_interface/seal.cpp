#include "seal.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace n4mcl::fortran {
namespace {

struct Record {
  run::Run* run;
  std::uint64_t checksum;
};

static_assert(sizeof(Record) <= (work_size - first_private_integer + 1) * sizeof(int));

// Each step is one to one, so a change in any single word changes the sum.
std::uint64_t mix(std::uint64_t sum, std::uintptr_t word) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  sum = (sum ^ word) * golden_ratio;
  return sum ^ (sum >> 32U);
}

std::uint64_t checksum(const run::Run* run, const int* iz) {
  const std::uint64_t library = mix(0, reinterpret_cast<std::uintptr_t>(&mix));
  return mix(mix(library, reinterpret_cast<std::uintptr_t>(iz)), reinterpret_cast<std::uintptr_t>(run));
}

// Two whole numbers, which a caller may print or compare without meeting a NaN.
std::array<double, 2> halves(std::uint64_t checksum) {
  return {static_cast<double>(static_cast<std::uint32_t>(checksum >> 32U)),
          static_cast<double>(static_cast<std::uint32_t>(checksum))};
}

Record read(WorkArray<int> iz) {
  Record record{};
  std::memcpy(&record, &iz(first_private_integer), sizeof record);
  return record;
}

// Comparing the numbers themselves would trap on a signalling NaN.
bool have_same_bits(double left, double right) {
  return std::bit_cast<std::uint64_t>(left) == std::bit_cast<std::uint64_t>(right);
}

}  // namespace

void Seal::store(run::Run* run) const {
  clear();
  const Record record{run, checksum(run, iz_.entries)};
  std::memcpy(&iz_(first_private_integer), &record, sizeof record);
  const std::array<double, 2> counterpart = halves(record.checksum);
  std::copy(counterpart.begin(), counterpart.end(), &dz_(first_private_real));
}

void Seal::clear() const {
  std::fill(&iz_(first_private_integer), iz_.entries + work_size, 0);
  std::fill(&dz_(first_private_real), dz_.entries + work_size, 0.0);
}

run::Run* Seal::find() const {
  const Record record = read(iz_);
  return record.checksum == checksum(record.run, iz_.entries) ? record.run : nullptr;
}

bool Seal::has_counterpart() const {
  const std::array<double, 2> counterpart = halves(read(iz_).checksum);
  return std::equal(counterpart.begin(), counterpart.end(), &dz_(first_private_real), have_same_bits);
}

}  // namespace n4mcl::fortran
