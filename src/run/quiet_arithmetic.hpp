// While one of these lives, arithmetic is IEEE's default: no traps, rounding to nearest, gradual underflow.
// The caller's modes and flags are put back afterwards.
#pragma once

#include <cfenv>
#include <cstdint>

namespace n4mcl::run {

#if defined(__x86_64__) && defined(__GNUC__)

// It guards every return to the library, and the standard calls would cost more than a small iteration, as
// they store and reload the whole state of the x87 unit. That unit matters only to a few BLAS kernels, so its
// state is read, which is quick, and written only where it must change.
class QuietArithmetic {
 public:
  QuietArithmetic() {
    asm volatile("stmxcsr %0; fnstcw %1; fnstsw %2"
                 : "=m"(sse_), "=m"(x87_modes_), "=m"(x87_status_)
                 :
                 : "memory");
    if ((sse_ & ~flags) != default_sse) set_sse(default_sse);
    if (x87_modes_ != default_x87_modes) set_x87(default_x87_modes, 0);
  }
  QuietArithmetic(const QuietArithmetic&) = delete;
  QuietArithmetic& operator=(const QuietArithmetic&) = delete;
  ~QuietArithmetic() {
    std::uint32_t sse = 0;
    std::uint16_t x87_status = 0;
    asm volatile("stmxcsr %0; fnstsw %1" : "=m"(sse), "=m"(x87_status) : : "memory");
    if (sse != sse_) set_sse(sse_);
    if (x87_modes_ != default_x87_modes || ((x87_status ^ x87_status_) & flags) != 0)
      set_x87(x87_modes_, x87_status_);
  }

 private:
  static constexpr std::uint32_t flags = 0x3f;  // The six exceptions, in both units.
  static constexpr std::uint32_t default_sse = 0x1f80;
  static constexpr std::uint16_t default_x87_modes = 0x37f;

  static void set_sse(std::uint32_t state) { asm volatile("ldmxcsr %0" : : "m"(state) : "memory"); }

  static void set_x87(std::uint16_t modes, std::uint16_t status) {
    struct {
      std::uint32_t modes, status, tags, last_instruction[4];
    } state{};
    asm volatile("fnstenv %0" : "=m"(state));
    state.modes = modes;
    state.status = (state.status & ~flags) | (status & flags);
    asm volatile("fldenv %0" : : "m"(state) : "memory");
  }

  std::uint32_t sse_ = 0;
  std::uint16_t x87_modes_ = 0;
  std::uint16_t x87_status_ = 0;
};

#else

class QuietArithmetic {
 public:
  QuietArithmetic() {
    std::fegetenv(&caller_);
    std::fesetenv(FE_DFL_ENV);
  }
  QuietArithmetic(const QuietArithmetic&) = delete;
  QuietArithmetic& operator=(const QuietArithmetic&) = delete;
  ~QuietArithmetic() { std::fesetenv(&caller_); }

 private:
  std::fenv_t caller_{};
};

#endif

}  // namespace n4mcl::run
