// N4MCLS and N4MCSR, on the least x1^2 + x2^2 + x3^2 with x1 x2 >= 1 and x2 + x3 = 3.
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "caller.hpp"
#include "entries.hpp"

namespace n4mcl::testing {
namespace {

// The first constraint lists its variables backwards.
void simul(int* /*indic*/, const int* /*n*/, const int* /*m*/, const int* /*need*/, const double* x,
           double* f, double* c, double* g, double* a, int* /*izs*/, float* /*rzs*/, double* /*dzs*/) {
  *f = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
  for (int k = 0; k < 3; ++k) g[k] = 2 * x[k];
  c[0] = 1 - x[0] * x[1], a[0] = -x[0], a[1] = -x[1];
  c[1] = x[1] + x[2] - 3, a[2] = a[3] = 1;
}

// The arguments are those of a Caller, but for the pattern.
struct SparseCaller : Caller {
  SparseCaller() { n = 3, x = {2, 2, 2}, binf = {}; }

  void direct() {
    n4mcls_(simul, &n, &mi, &me, iptr.data(), jvar.data(), x.data(), &f, c.data(), dual.data(), &p0, &eps,
            &epsh, &imp, &io, &mode, &niter, &nsim, binf.data(), bsup.data(), nature.data(), iz.data(), &niz,
            dz.data(), &ndz, nullptr, nullptr, nullptr);
  }
  bool turn() {
    n4mcsr_(&irev, &indic, &n, &mi, &me, iptr.data(), jvar.data(), need.data(), x.data(), &f, c.data(),
            g.data(), a.data(), dual.data(), &p0, &eps, &epsh, &imp, &io, &mode, &niter, &nsim, binf.data(),
            bsup.data(), nature.data(), iz.data(), &niz, dz.data(), &ndz);
    if (irev > 0)
      simul(&indic, &n, nullptr, need.data(), x.data(), &f, c.data(), g.data(), a.data(), nullptr, nullptr,
            nullptr);
    return irev > 0;
  }

  std::array<int, 4> iptr{1, 3, 5, 8};
  std::array<int, 7> jvar{2, 1, 2, 3, 1, 2, 3};
};

TEST(SparseEntries, SolveAndTakeTheSameSteps) {
  for (const int differences : {0, 1}) {
    SparseCaller direct;
    direct.set(2, differences), direct.set(9, differences);
    SparseCaller reverse = direct;
    direct.direct();
    while (reverse.turn()) {
    }
    EXPECT_EQ(direct.mode, 1);
    EXPECT_NEAR(4 * direct.x[1] - 6, 2 * std::pow(direct.x[1], -3), 1e-3)
        << "the derivative along both constraints";
    EXPECT_TRUE(direct.x == reverse.x && direct.dual == reverse.dual && direct.nsim == reverse.nsim);
  }
}

TEST(SparseEntries, NameTheEntryOfABadPattern) {
  const std::vector<std::pair<std::string, std::function<void(SparseCaller&)>>> faults{
      {"IPTR(1) = 0 must be 1", [](SparseCaller& caller) { caller.iptr[0] = 0; }},
      {"IPTR(3) = 2 must exceed IPTR(2) = 3", [](SparseCaller& caller) { caller.iptr[2] = 2; }},
      {"IPTR(3) = 1000000 must", [](SparseCaller& caller) { caller.iptr[2] = 1000000; }},
      {"JVAR(2) = 0 is no variable", [](SparseCaller& caller) { caller.jvar[1] = 0; }},
      {"JVAR(4) = 4 is no variable", [](SparseCaller& caller) { caller.jvar[3] = 4; }},
      {"JVAR(4) = 2 repeats JVAR(3)", [](SparseCaller& caller) { caller.jvar[3] = 2; }},
      {"JVAR(7) = 1 repeats JVAR(5)", [](SparseCaller& caller) { caller.set(9, 1), caller.jvar[6] = 1; }}};
  for (const auto& [words, change] : faults) {
    SparseCaller caller;
    caller.imp = 1;
    change(caller);
    take_printed();
    caller.direct();
    EXPECT_EQ(caller.mode, 2);
    EXPECT_NE(take_printed().text.find(words), std::string::npos) << words;
  }
}

TEST(SparseEntries, AreNotToBeMixedWithTheDenseOnes) {
  SparseCaller caller;
  ASSERT_TRUE(caller.turn());
  EXPECT_FALSE(caller.step());
  EXPECT_EQ(caller.mode, 2);
  Caller dense;
  dense.set(9, 1);
  dense.n4mcl1();
  EXPECT_EQ(dense.mode, 2);
}

}  // namespace
}  // namespace n4mcl::testing
