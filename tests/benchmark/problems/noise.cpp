#include "problems/noise.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>

namespace n4mcl::benchmark {

void add_noise(const Problem& problem, ConstSpan x, Span values) {
  if (problem.noise == 0) return;
  std::vector<std::uint32_t> words;
  for (const double entry : x) {
    const auto bits = std::bit_cast<std::uint64_t>(entry);
    words.insert(words.end(), {static_cast<std::uint32_t>(bits), static_cast<std::uint32_t>(bits >> 32)});
  }
  std::vector<std::uint32_t> draws(values.size());
  std::seed_seq(words.begin(), words.end()).generate(draws.begin(), draws.end());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] += problem.noise * std::max(1.0, std::abs(values[i])) * (std::ldexp(draws[i], -31) - 1);
}

}  // namespace n4mcl::benchmark
