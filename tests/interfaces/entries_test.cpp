// N4MCL0, N4MCL1 and N4MCLR. Slots are given by number, as the manual gives them.
#include <gtest/gtest.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <stdexcept>

#include "caller.hpp"

namespace n4mcl::testing {
namespace {

using Entry = void (Caller::*)();
using Change = std::function<void(Caller&)>;

constexpr std::array entries{&Caller::n4mcl0, &Caller::n4mcl1, &Caller::n4mclr};
constexpr std::array weights{0.0, 1e-3};
constexpr int feasible = 33 - 1;

// Runs every entry with both methods after `change`, and hands each to `check`.
void for_each_run(const Change& change, const Change& check) {
  for (std::size_t entry = 0; entry < entries.size(); ++entry) {
    for (const double p0 : weights) {
      SCOPED_TRACE("entry " + std::to_string(entry) + ", P0 = " + std::to_string(p0));
      Caller caller(p0);
      change(caller);
      take_printed();
      (caller.*entries[entry])();
      check(caller);
    }
  }
}

void expect_mode(int mode, const Change& change) {
  for_each_run(change, [mode](Caller& caller) {
    EXPECT_EQ(caller.mode, mode);
    EXPECT_EQ(caller.f, hs71_objective(caller.x.data()));
    EXPECT_EQ(caller.nsim, static_cast<int>(caller.calls.size()) - caller.count(1));
  });
}

void answer_at_call(Caller& caller, std::size_t call, int value) {
  caller.tamper = [&caller, call, value](int& answer, double&, double*) {
    if (caller.calls.size() == call) answer = value;
  };
}

void expect_same(const Caller& left, const Caller& right) {
  EXPECT_TRUE(left.calls == right.calls);
  EXPECT_TRUE(left.x == right.x && left.f == right.f && left.c == right.c && left.dual == right.dual);
  EXPECT_TRUE(left.iz == right.iz && left.dz == right.dz);
  EXPECT_TRUE(left.mode == right.mode && left.niter == right.niter && left.nsim == right.nsim);
}

void expect_refusal(const Caller& caller, const std::string& words) {
  std::string text = take_printed().text;
  // A long message is wrapped and indented.
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
             text.end());
  EXPECT_EQ(caller.mode, 2);
  EXPECT_TRUE(text.find(words) != std::string::npos) << words << " is not in: " << text;
}

TEST(Entries, SolveAndReport) {
  for_each_run([](Caller&) {},
               [](Caller& caller) {
                 EXPECT_EQ(caller.mode, 1);
                 EXPECT_NEAR(caller.f, hs71_optimum, 2e-5);
                 EXPECT_NEAR(caller.dual[0], -1.087871, 1e-2);
                 EXPECT_NEAR(caller.dual[4], 0.552294, 1e-2);
                 EXPECT_NEAR(caller.dual[5], 0.161469, 1e-2);
                 EXPECT_LE(caller.c[0], 0);
                 EXPECT_EQ(caller.iz[feasible], 1);
                 EXPECT_EQ(caller.iz[34 - 1] > 0, caller.p0 > 0);
                 EXPECT_EQ(caller.iz[35 - 1], caller.count(2) + caller.count(4));
                 EXPECT_EQ(caller.iz[36 - 1], caller.count(3) + caller.count(4));
                 EXPECT_EQ(caller.iz[37 - 1], -1);
                 EXPECT_EQ(caller.iz[38 - 1], 0);
                 EXPECT_NEAR(caller.dz[33 - 1], 0, 1e-4);
                 EXPECT_TRUE(caller.dz[34 - 1] >= 0 && caller.dz[34 - 1] < 1e-2);
                 EXPECT_EQ(caller.count(1), 0);
                 EXPECT_EQ(take_printed().lines, 0);
               });
}

TEST(Entries, IgnoreGarbageInTheWorkArraysUnlessModeIsTwo) {
  const auto fill = [](Caller& caller) {
    caller.iz.fill(-123456);
    caller.dz.fill(std::nan(""));
    caller.dual.fill(std::nan(""));
    caller.mode = 77;
  };
  expect_mode(1, fill);
  for_each_run(fill, [](Caller& caller) { EXPECT_EQ(caller.iz[32 - 1], -123456); });
}

TEST(Entries, ReturnEachModeWithTheValuesOfTheReturnedPoint) {
  expect_mode(0, [](Caller& caller) { answer_at_call(caller, 6, 0); });
  expect_mode(1, [](Caller& caller) { answer_at_call(caller, 3, -1); });
  expect_mode(3, [](Caller& caller) { caller.bsup.fill(2); });
  expect_mode(4, [](Caller& caller) { caller.niter = 1; });
  expect_mode(5, [](Caller& caller) { caller.nsim = 4; });
  expect_mode(7, [](Caller& caller) { caller.set(2, 100.0); });
  for_each_run([](Caller& caller) { answer_at_call(caller, 1, -5); },
               [](Caller& caller) { EXPECT_EQ(caller.mode, -5); });
  for_each_run([](Caller& caller) { caller.tamper = [](int&, double& f, double*) { f = std::nan(""); }; },
               [](Caller& caller) { EXPECT_EQ(caller.mode, -1); });
  for_each_run([](Caller& caller) { caller.set(1, 1e-12); },
               [](Caller& caller) { EXPECT_EQ(caller.mode, 9); });
}

TEST(Entries, StallWhereNothingButTheStartIsDefined) {
  expect_mode(6, [](Caller& caller) {
    caller.tamper = [&caller](int& answer, double&, double*) {
      if (caller.calls.back().x != caller.calls.front().x) answer = -1;
    };
  });
}

TEST(Entries, BlameAWrongDerivativeByItsFortranIndices) {
  const auto spoil = [](Caller& caller) {
    caller.set(3, 1);
    caller.tamper = [](int& answer, double&, double* gradient) {
      if (answer >= 3) gradient[2] = 50;
    };
  };
  for_each_run(spoil, [](Caller& caller) {
    EXPECT_EQ(caller.mode, 8);
    EXPECT_EQ(caller.iz[37 - 1], 0);
    EXPECT_EQ(caller.iz[38 - 1], 3);
  });
}

TEST(Entries, StopAtAnExceptionFromTheSimulatorAndKeepTheBestPoint) {
  Caller caller;
  caller.tamper = [&caller](int&, double&, double*) {
    if (caller.calls.size() == 6) throw std::runtime_error("from the simulator");
  };
  caller.n4mcl1();
  EXPECT_EQ(caller.mode, 10);
  EXPECT_EQ(caller.nsim, 6);
  EXPECT_EQ(caller.f, hs71_objective(caller.x.data()));
}

TEST(Entries, PassEachSettingOn) {
  for_each_run([](Caller& caller) { caller.set(1, 1); },
               [](Caller& caller) { EXPECT_EQ(caller.calls.front().need[0], 0); });
  for (const int kind : {1, 2}) {
    for_each_run([kind](Caller& caller) { caller.set(2, kind); },
                 [](Caller& caller) {
                   EXPECT_EQ(caller.count(2), caller.nsim);
                   EXPECT_NEAR(caller.f, hs71_optimum, 1e-4);
                 });
  }
  Caller plain(1e-3);
  plain.n4mcl1();
  for (const int slot : {5, 6, 7}) {
    Caller changed(1e-3);
    changed.set(slot, 1);
    changed.n4mcl1();
    EXPECT_TRUE(changed.calls != plain.calls || changed.iz[34 - 1] != plain.iz[34 - 1]) << "IZ " << slot;
  }
}

TEST(Entries, PrintMoreAsImpRisesAndOnTheCallersUnit) {
  for (const double p0 : weights) {
    int fewer = 0;
    for (const int imp : {1, 3, 4, 5}) {
      Caller caller(p0);
      caller.imp = imp;
      take_printed();
      caller.n4mcl1();
      const Printed printed = take_printed();
      EXPECT_EQ(printed.unit, caller.io);
      EXPECT_GE(printed.lines, imp == 3 ? fewer + caller.niter : fewer + 1) << "IMP " << imp << ", P0 " << p0;
      fewer = printed.lines;
    }
  }
}

TEST(Entries, MakeFreeCallsInSilenceWhenImpIsNegative) {
  for (const int imp : {-1, -2, INT_MIN}) {
    for_each_run([imp](Caller& caller) { caller.imp = imp; },
                 [imp](Caller& caller) {
                   EXPECT_EQ(caller.count(1), -(caller.niter / imp));
                   EXPECT_EQ(caller.nsim, static_cast<int>(caller.calls.size()) - caller.count(1));
                   EXPECT_EQ(take_printed().lines, 0);
                 });
  }
}

TEST(Entries, TakeTheNoiseAndTypicalSizesAndReportWhatIsLeft) {
  const auto state_both = [](Caller& caller) {
    caller.set(2, 1), caller.set(3, 1e-8), caller.set(8, 1);
    caller.ndz = 68;
    caller.set(65, 3.0);
  };
  for_each_run(state_both, [](Caller& caller) {
    EXPECT_EQ(caller.mode, 1);
    EXPECT_NEAR(caller.calls[1].x[0] - 1, 3e-4, 1e-9) << "the first difference";
    EXPECT_NEAR(caller.dz[35 - 1], 1e-8 * hs71_optimum, 1e-10);
    EXPECT_TRUE(caller.dz[36 - 1] > 0 && caller.dz[36 - 1] < 1e-4) << caller.dz[36 - 1];
  });
}

TEST(Entries, NameEachBadArgumentAndTouchNothing) {
  const std::vector<std::pair<std::string, Change>> faults{
      {"N = 0", [](Caller& caller) { caller.n = 0; }},
      {"N = 2147483647", [](Caller& caller) { caller.n = INT_MAX; }},
      {"NIZ = 63", [](Caller& caller) { caller.niz = 63; }},
      {"NDZ = -1", [](Caller& caller) { caller.ndz = -1; }},
      {"NATURE(2) = 256", [](Caller& caller) { caller.nature[2] = 256; }},
      {"IZ(1) = 2", [](Caller& caller) { caller.set(1, 2); }},
      {"IZ(2) = 3", [](Caller& caller) { caller.set(2, 3); }},
      {"IZ(6) = -1", [](Caller& caller) { caller.set(6, -1); }},
      {"IZ(7) = -1", [](Caller& caller) { caller.set(7, -1); }},
      {"IZ(32) = 1", [](Caller& caller) { caller.set(32, 1); }},
      {"DZ(1) = -1", [](Caller& caller) { caller.set(1, -1.0); }},
      {"DZ(3) = -0.5", [](Caller& caller) { caller.set(3, -0.5); }},
      {"DZ(3) = 1", [](Caller& caller) { caller.set(3, 1.0); }},
      {"DZ(4) = 0.5", [](Caller& caller) { caller.set(4, 0.5); }},
      {"must have 68 entries", [](Caller& caller) { caller.set(8, 1); }},
      {"size of variable 2, -1",
       [](Caller& caller) { caller.set(8, 1), caller.ndz = 68, caller.set(66, -1.0); }},
      {"DZ(32) = nan", [](Caller& caller) { caller.set(32, std::nan("")); }},
      {"P0 = -1", [](Caller& caller) { caller.p0 = -1; }},
      {"EPS = -1", [](Caller& caller) { caller.eps = -1; }},
      {"NITER = -1", [](Caller& caller) { caller.niter = -1; }},
      {"NSIM = -1", [](Caller& caller) { caller.nsim = -1; }},
      {"BINF(3) = 6", [](Caller& caller) { caller.binf[2] = 6; }},
      {"DUAL(6)", [](Caller& caller) { caller.set(4, 1), caller.dual[5] = HUGE_VAL; }}};
  constexpr std::array<double, 4> outside{0, 9, 9, 0};
  for (const auto& fault : faults) {
    for_each_run([&](Caller& caller) { caller.imp = 1, caller.x = outside, fault.second(caller); },
                 [&](Caller& caller) {
                   expect_refusal(caller, fault.first);
                   EXPECT_TRUE(caller.calls.empty() && caller.x == outside && caller.f == Caller().f);
                   EXPECT_TRUE(caller.niter == 0 && caller.nsim == 0 && caller.irev <= 0);
                 });
  }
}

TEST(Entries, NameTheSizesAsEachEntryDoes) {
  for (const auto& [entry, words] :
       {std::pair<Entry, const char*>{&Caller::n4mcl0, " M = -2"}, {&Caller::n4mcl1, " MI = -3"}}) {
    Caller caller;
    caller.imp = 1;
    caller.mi = -3;
    (caller.*entry)();
    expect_refusal(caller, words);
  }
}

TEST(Reverse, TakesTheVeryStepsOfTheDirectCall) {
  const std::vector<Change> variants{[](Caller&) {},
                                     [](Caller& caller) { caller.set(1, 1); },
                                     [](Caller& caller) { caller.set(2, 1); },
                                     [](Caller& caller) { answer_at_call(caller, 5, -1); },
                                     [](Caller& caller) { caller.imp = -1; },
                                     [](Caller& caller) { caller.imp = 4; }};
  for (const double p0 : weights) {
    for (const Change& change : variants) {
      Caller direct(p0);
      Caller reverse(p0);
      change(direct);
      change(reverse);
      take_printed();
      direct.n4mcl1();
      const Printed log = take_printed();
      reverse.n4mclr();
      expect_same(direct, reverse);
      EXPECT_EQ(log.lines, take_printed().lines);
    }
  }
}

TEST(Reverse, RunsMayBeInterleaved) {
  std::array<Caller, 3> alone{Caller(0), Caller(1e-3), Caller(0)};
  alone[2].x = {4, 3, 2, 5};
  std::array<Caller, 3> together = alone;
  for (Caller& caller : alone) caller.n4mclr();
  for (bool is_busy = true; is_busy;) {
    is_busy = false;
    for (Caller& caller : together) is_busy = (caller.irev >= 0 && caller.step()) || is_busy;
  }
  for (std::size_t run = 0; run < alone.size(); ++run) expect_same(alone[run], together[run]);
}

TEST(Reverse, LeavesAloneTheGradientsThatItDoesNotAskFor) {
  Caller caller;
  caller.a.fill(3);
  ASSERT_TRUE(caller.step());
  ASSERT_EQ(caller.calls.back().indic, 2);
  EXPECT_EQ(caller.a[0], 3);
  caller.n4mclr();
}

Caller& begin(Caller& caller) {
  caller.imp = 1;
  EXPECT_TRUE(caller.step() && caller.step());
  take_printed();
  return caller;
}

// A refused call must also leave X alone.
void expect_refused_step(Caller& caller, const std::string& words) {
  const auto x = caller.x;
  EXPECT_FALSE(caller.step());
  expect_refusal(caller, words);
  EXPECT_TRUE(caller.x == x);
}

TEST(Reverse, RefusesAnIzThatHoldsNoRun) {
  Caller ended;
  begin(ended).n4mclr();
  for (const int irev : {1, -1}) {
    ended.irev = irev;
    expect_refused_step(ended, "IZ holds no run");
  }
  ended.iz.fill(0x5a5a5a5a);
  expect_refused_step(ended, "IZ holds no run");
}

TEST(Reverse, RefusesACopyAndLetsTheOriginalGoOn) {
  Caller original;
  Caller copy = begin(original);
  expect_refused_step(copy, "IZ holds no run");
  original.n4mclr();
  EXPECT_EQ(original.mode, 1);
}

TEST(Reverse, RefusesAnIzRestoredAfterItsRunEnded) {
  Caller caller;
  const auto saved = begin(caller).iz;
  caller.n4mclr();
  caller.iz = saved;
  caller.irev = 1;
  expect_refused_step(caller, "not those of one run");
}

TEST(Reverse, RefusesAnyChangedWordOfTheSeal) {
  Caller caller;
  const Caller intact = begin(caller);
  const auto restore = [&] { caller = intact; };
  for (int slot = 57; slot <= 60; ++slot, restore()) {
    caller.iz[slot - 1] ^= 16;
    expect_refused_step(caller, "IZ holds no run");
  }
  for (int slot = 63; slot <= 64; ++slot, restore()) {
    caller.dz[slot - 1] = std::nan("");
    expect_refused_step(caller, "not those of one run");
  }
  caller.n4mclr();
  EXPECT_EQ(caller.mode, 1);
}

TEST(Reverse, RefusesChangedSizesAndFreesTheRun) {
  for (int Caller::*size : {&Caller::n, &Caller::mi, &Caller::me}) {
    Caller caller;
    --(begin(caller).*size);
    expect_refused_step(caller, "began with 4, 1, 1");
    EXPECT_EQ(caller.iz[57 - 1], 0);
  }
  Caller caller;
  begin(caller).irev = -1;
  expect_refused_step(caller, "IREV = -1");
}

}  // namespace
}  // namespace n4mcl::testing
