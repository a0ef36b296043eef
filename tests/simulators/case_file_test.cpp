#include "dispatch/matpower/case_file.hpp"

#include <gtest/gtest.h>

#include <array>
#include <random>

#include "dispatch/matpower/expression.hpp"
#include "simulators/reader_contract.hpp"
#include "simulators/valley.hpp"

namespace n4mcl::dispatch {
namespace {

using testing::line_of;
using testing::replaced;
using testing::valley;

// Every number of a network that the plain valley sets.
std::string contents(const Network& network) {
  std::ostringstream out;
  out << std::hexfloat << network.base_power;
  for (const Bus& bus : network.buses) {
    out << bus.number << bus.demand << bus.shunt << bus.voltage.lower << bus.voltage.upper
        << bus.reference_angle.value_or(-1);
  }
  for (const Generator& unit : network.generators) {
    out << unit.row << unit.bus << unit.start << unit.active.lower << unit.active.upper << unit.reactive.lower
        << unit.reactive.upper << unit.reactive_ceiling.has_value() << unit.reactive_cost.polynomial.size();
    for (const double coefficient : unit.active_cost.polynomial) out << coefficient;
  }
  for (const Branch& branch : network.branches) {
    out << branch.row << branch.from << branch.to << branch.impedance << branch.charging << branch.tap
        << branch.shift << branch.rating << branch.angle.lower << branch.angle.upper;
  }
  return out.str();
}

std::string utf16(const std::string& text, bool little_endian) {
  std::string wide;
  for (const char letter : text)
    wide += little_endian ? std::string{letter, '\0'} : std::string{'\0', letter};
  return wide;
}

// Appends `columns` to every row of a table.
std::string widened(const std::string& text, const std::string& table, const std::string& columns) {
  const size_t first = text.find("mpc." + table + " =");
  const size_t end = text.find("];", first);
  return text.substr(0, first) + replaced(text.substr(first, end - first), ";", columns + ";") +
         text.substr(end);
}

TEST(CaseFile, ReadsBuses) {
  const Network network = parse_case(valley());
  EXPECT_EQ(network.base_power, 100);
  ASSERT_EQ(network.buses.size(), 6);  // bus 99 is isolated
  EXPECT_EQ(network.buses[0].reference_angle, 0);
  const Bus& bus = network.buses[4];
  EXPECT_EQ(bus.number, 55);
  EXPECT_EQ(bus.demand, std::complex(0.42, 0.2));
  EXPECT_EQ(bus.shunt, std::complex(0.015, 0.12));
  EXPECT_EQ(bus.voltage.lower, 0.95);
  EXPECT_EQ(bus.voltage.upper, 1.05);
  EXPECT_FALSE(bus.reference_angle);
}

TEST(CaseFile, KeepsEachCostWithItsGeneratorWhenOneIsOutOfService) {
  const Network network = parse_case(valley());
  ASSERT_EQ(network.generators.size(), 3);
  const Generator& last = network.generators[2];
  EXPECT_EQ(last.row, 4);
  EXPECT_EQ(last.bus, 5);
  EXPECT_EQ(last.active.upper, 0.35);
  EXPECT_EQ(last.reactive.lower, -0.15);
  EXPECT_EQ(last.active_cost.polynomial, (std::vector{0.11, 24.0, 60.0}));
}

TEST(CaseFile, ReadsBranchesAndTheirConventions) {
  const std::vector<Branch> branches = parse_case(valley()).branches;
  ASSERT_EQ(branches.size(), 7);  // one is out of service, one leads to the isolated bus
  EXPECT_EQ(branches[0].impedance, std::complex(0.012, 0.085));
  EXPECT_EQ(branches[0].charging, 0.06);
  EXPECT_EQ(branches[0].tap, 1);
  EXPECT_EQ(branches[0].rating, 1.5);
  EXPECT_DOUBLE_EQ(branches[0].angle.lower, -std::numbers::pi / 6);
  EXPECT_DOUBLE_EQ(branches[3].shift, -std::numbers::pi / 90);
  EXPECT_EQ(branches[4].rating, unlimited);
  EXPECT_EQ(branches[4].angle.upper, unlimited);  // 360 degrees
  EXPECT_EQ(branches[5].row, 7);
  EXPECT_EQ(branches[5].tap, 0.975);
  EXPECT_EQ(branches[6].angle.lower, -unlimited);  // both limits zero
  EXPECT_EQ(parse_case(replaced(valley(), "-360    360", "0 20")).branches[4].angle.lower, 0);
}

TEST(CaseFile, ReadsCapabilityCurvesReactiveCostsAndDispatchableLoads) {
  std::string text = widened(valley(), "gen", " 20 120 -50 100 -30 60");
  text = replaced(text, "25   -15    1   100      1    35     0", "0 -10 1 100 1 0 -40");
  text = replaced(text, "24    60;", "24 60; 2 0 0 1 5 0 0; 2 0 0 0 0 0 0; 1 0 0 1 0 0 0; 2 0 0 2 7 8 0");
  const std::vector<Generator> generators = parse_case(text).generators;
  EXPECT_DOUBLE_EQ(generators[0].reactive_ceiling->slope, -0.4);
  EXPECT_DOUBLE_EQ(generators[0].reactive_ceiling->intercept, 1.08);
  EXPECT_DOUBLE_EQ(generators[0].reactive_floor->slope, 0.2);
  EXPECT_DOUBLE_EQ(generators[0].reactive_floor->intercept, -0.54);
  EXPECT_FALSE(generators[0].reactive_per_active);
  EXPECT_EQ(generators[2].reactive_per_active, 0.25);
  EXPECT_EQ(generators[2].reactive_cost.polynomial, (std::vector{7.0, 8.0}));
}

TEST(CaseFile, ReadsEntriesAsMatlabDoes) {
  const std::vector<std::pair<std::string, std::vector<double>>> cases = {
      {"[1 -2 +3]", {1, -2, 3}},
      {"[1 - 2, 1-2, 1- 2, (1 -2)]", {-1, -1, -1, -1}},
      {"[.5 5. 1e2 1E-2 1d+2]", {0.5, 5, 100, 0.01, 100}},
      {"[-2^2 2^3^2 2^-1 50/4*2 1+2*-3]", {-4, 64, 0.5, 25, -5}},
      {"[12/sqrt(4) -Inf pi]", {6, -unlimited, std::numbers::pi}},
      {"[1:3 5:-2:1 2:1]", {1, 2, 3, 5, 3, 1}},
      {"[[1 2].*[3 4] 1./[2 4] 2.^[1 2] [1; 2]' [1; 2].'+1]", {3, 8, 0.5, 0.25, 2, 4, 1, 2, 2, 3}},
      {"[cos(0) (2) abs(-3)]", {1, 2, 3}},
      {"[1... words\n-2,...\n3,]", {1, -2, 3}}};
  for (const auto& [text, entries] : cases) {
    const std::string line = text + '\n';
    Tokens tokens(line);
    EXPECT_EQ(read_expression(tokens, {}).at(0).entries, entries) << text;
  }
}

TEST(CaseFile, GivesTheSameNetworkHoweverItWasSaved) {
  const std::string plain = valley();
  const std::string windows = replaced(plain, "\n", "\r\n");
  const std::vector<std::pair<const char*, std::string>> variants = {
      {"CRLF", windows},
      {"CR", replaced(plain, "\n", "\r")},
      {"UTF-8 mark", "\xEF\xBB\xBF" + windows},
      {"UTF-16 little", "\xFF\xFE" + utf16(windows, true)},
      {"UTF-16 big", "\xFE\xFF" + utf16(windows, false)},
      {"UTF-16 unmarked", utf16(windows, true)},
      {"DOS end", windows + "\x1A"},
      {"no last newline", plain.substr(0, plain.size() - 1)},
      {"Latin-1 comment", replaced(plain, "mpc.gen = [", "mpc.gen = [ % l'\xE9t\xE9 ]; \x85 1 2 3")},
      {"Octave comments", replaced(plain, "%", "#")},
      {"block comment", plain + " %{\n%{\n%}\nmpc.baseMVA = 1;\n%}\n"},
      {"commas", replaced(plain, "   20    2   30   10    0    0    1    1    0    225    1  1.06  0.94",
                          ",20,2,30,10, 0, 0 ,1,1,0,225,1,1.06,0.94,")},
      {"continuation", replaced(plain, "  1.06", " ... the limits\n1.06")},
      {"no semicolons", replaced(plain, ";", "")},
      {"rows on one line", replaced(plain, ";\n    ", "; ")},
      {"result columns", widened(widened(plain, "bus", " 31.2 0.4 0 NaN"), "branch", " 1 2 3 4 5 6 7 8")},
      {"full generator table", widened(plain, "gen", " 0 0 0 0 0 0 5 5 5 5 0 1 2 3 4")},
      {"padded costs", widened(plain, "gencost", " 0 0")},
      {"other name", replaced(replaced(plain, "mpc", "grid"), "grid = valley", "[grid] = valley()")},
      {"script", replaced(plain, "function mpc = valley", "mpc = struct();")},
      {"end", plain + "return;\nend\n"},
      {"other tables", plain + "mpc.areas = [1 10]';\nmpc.bus_name = {\n'50% {';\n'l''\xEEle'; \"]\"\n};\n"},
      {"idle extensions", plain + "mpc.A = [];\nmpc.dcline = [10 20 0 5 5];\n"},
      {"no version", replaced(plain, "mpc.version = '2';", "")},
      {"spare bus", plain + "mpc.bus(end, [2 3 4]) = [1 0 0]; mpc.branch(end, 11) = 0;"},
      {"dead island",
       plain + "mpc.bus = [5 1 0 0 0 9 1 1 0 63 1 1.1 0.9; mpc.bus]; mpc.bus(end, 2:4) = [1; 0; 0];"
               "mpc.branch(end, 1) = 5;"},
      {"no reference", plain + "mpc.bus(1, 2) = 2;"},
      {"harmless calls", plain + "n = size(mpc.bus, 1); mpc.x(n).y = find(mpc.bus(:, 2) == 3);"},
      {"idle branch", plain + "fixed = 0;\nif fixed\n for k = 1:2, mpc.gen(end, k) = eval('1'); end\nend\n"},
      {"other variables",
       plain + "define_constants;\n[PQ, PV, ...\nREF] = idx_bus;\nkv = mpc.bus(1, 10);\n"}};
  for (const auto& [name, text] : variants) {
    SCOPED_TRACE(name);
    EXPECT_EQ(contents(parse_case(text)), contents(parse_case(plain)));
  }
}

TEST(CaseFile, RunsStatementsThatConvertUnits) {
  const Network plain = parse_case(valley());
  const Network network = parse_case(valley() + R"(
    [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, ~, ~, ...
     ~, BASE_KV] = idx_bus;
    [F_BUS T_BUS BR_R BR_X] = idx_brch();
    volts = mpc.bus(1, BASE_KV) * 1e3;
    ohms = volts^2 / (mpc.baseMVA * 1e6);
    mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) / ohms;
    factor = 0.8;
    mpc.bus(:, QD) = mpc.bus(:, PD) * tan(acos(factor));
    mpc.bus(:, PD:QD) = mpc.bus(:, [PD,QD]) ./ [10 100];
    define_constants
    if 0, mpc.gen(1, PMAX) = 1; elseif factor, mpc.gen(1, PMAX) = 250; else mpc.gen(1, PMAX) = 2; end
    mpc.gen(2:end, PMIN) = mpc.gen(2:end, PMAX) .* [0.5 0 0.2]';
    mpc.branch(1, ANGMAX) = 45;
    mpc.gencost(:, COST + 1) = 7;)");
  EXPECT_DOUBLE_EQ(network.branches[1].impedance.real(), 0.015 / 506.25);
  EXPECT_DOUBLE_EQ(network.branches[1].impedance.imag(), 0.110 / 506.25);
  EXPECT_EQ(network.branches[1].charging, plain.branches[1].charging);
  EXPECT_DOUBLE_EQ(network.branches[0].angle.upper, std::numbers::pi / 4);
  EXPECT_DOUBLE_EQ(network.buses[3].demand.real(), 0.14);
  EXPECT_NEAR(network.buses[3].demand.imag(), 0.0105, 1e-16);
  EXPECT_EQ(network.generators[0].active.upper, 2.5);
  EXPECT_EQ(network.generators[1].active.lower, 0.8);
  EXPECT_DOUBLE_EQ(network.generators[2].active.lower, 0.07);
  EXPECT_EQ(network.generators[2].active_cost.polynomial, (std::vector{0.11, 7.0, 60.0}));
}

TEST(CaseFile, TakesNoResultOfVersion1ForALimit) {
  const std::string unmarked = replaced(valley(), "mpc.version = '2';", "");
  const Network solved = parse_case(widened(widened(unmarked, "gen", " 1 2 3 4"), "branch", " 9 9 0 0"));
  EXPECT_EQ(solved.branches[0].angle.upper, unlimited);
}

TEST(CaseFile, GivesAUnitThatOnlyDrawsItsRangeOfQ) {
  const Generator pump = parse_case(replaced(valley(), "35     0", "0    -35")).generators[2];
  EXPECT_FALSE(pump.reactive_per_active);
  EXPECT_EQ(pump.reactive.lower, -0.15);
  EXPECT_EQ(pump.reactive.upper, 0.25);
}

TEST(CaseFile, ReadsPiecewiseLinearCosts) {
  const Network network = parse_case(valley() + R"(mpc.gencost = [
    1 0 0 4  0 0  10 100  20 200      30 400
    1 0 0 2  10 50  30 90  0 0 0 0
    1 0 0 0  0 0 0 0 0 0 0 0
    1 0 0 4  0 0  1 33.334  2 66.667  3 200];)");
  const Cost& kinked = network.generators[0].active_cost;
  EXPECT_EQ(kinked.segments.size(), 2);
  EXPECT_EQ(kinked.at(25), 300);
  EXPECT_EQ(kinked.at(-1), -10);
  EXPECT_EQ(kinked.mirrored().at(-40), 600);
  EXPECT_EQ(network.generators[1].active_cost.polynomial, (std::vector{2.0, 30.0}));
  EXPECT_NEAR(network.generators[2].active_cost.at(2), 66.667, 2e-3);  // concave by its printing alone
}

void expect_refusal(const std::string& text, int line, const std::string& cause) {
  try {
    parse_case(text);
    ADD_FAILURE() << "accepted, but expected: " << cause;
  } catch (const CaseError& error) {
    EXPECT_EQ(error.line(), line) << cause;
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos)
        << error.what() << "\nlacks: " << cause;
  }
}

TEST(CaseFile, RefusesBadEntriesByLineAndCause) {
  const std::vector<std::array<std::string, 3>> edits = {
      {"'2'", "'1'", "only version 2"},
      {"function mpc", "function [baseMVA, bus, gen]", "only version 2"},
      {"= 100;", "= -100;", "baseMVA must be one positive number"},
      {"= 100;", "= 100 * scale;", "found the name 'scale'"},
      {"= 100;", "= " + std::string(99, '('), "nested too deeply"},
      {"2    1500", "1    1500", "the row has fewer"},
      {"3  0.045", "4  0.045", "the row has fewer"},
      {"30    1   55", "20    1   55", "an earlier row has that number"},
      {"30    1   55", "30.5  1   55", "whole number"},
      {"30    1   55", "30    5   55", "bus type (column 2) is 5"},
      {"30    1   55", "30    1  NaN", "Pd (column 3) is not a number"},
      {"30    1   55", "30    1  Inf", "must be finite"},
      {"30    1   55", "30    1 1e999", "beyond double precision"},
      {"30    1   55", "30    1 5.5.5", "a blank or a comma"},
      {"30    1   55",
       "30    1 \xE2\x88\x92"
       "55",
       "typographic minus"},
      {"30    1   55", "30    1", "this row has 12 entries"},
      {"30    1   55", "30    1,55", "decimal point"},
      {"20   80    0", "21   80    0", "no such bus"},
      {"160    10", "160   170", "Pmin (column 10) is 170, but must not exceed Pmax"},
      {"0.012  0.085", "0 0", "both zero"},
      {"10   20  0.012", "10   10  0.012", "also starts there"},
      {"0.975", "-0.975", "tap ratio"},
      {"0.060   150", "0.060  -150", "rateA"},
      {"-2      1", "-2      2", "status"}};
  const std::string plain = replaced(valley(), "0      1    -30     30;\n];", "0 0 -30 30;\n];");
  for (const auto& [from, to, cause] : edits) {
    expect_refusal(replaced(plain, from, to), line_of(plain, from), cause);
    expect_refusal(replaced(replaced(plain, from, to), "\n", "\r\n"), line_of(plain, from), cause);
  }
}

TEST(CaseFile, RefusesStatementsThatItCannotHonour) {
  const std::vector<std::array<std::string, 2>> statements = {
      {"mpc.bus(:, 3) = grow(mpc.bus(:, 3));", "the name 'grow'"},
      {"mpc.areas = [1 10]'; mpc.gen(1, 99) = 0; % '", "from 1 to 10"},
      {"mpc.bus(:, PD) = 0;", "the name 'PD'"},
      {"mpc.bus(3) = 0;", "a second subscript"},
      {"mpc.bus(mpc.bus(:, 2) == 1, 3) = 0;", "found '=='"},
      {"mpc.bus(2, :) = [];", "1 by 13 and 0 by 0"},
      {"mpc.bus(:, 3) = [1 2];", "7 by 1 and 1 by 2"},
      {"mpc.bus(:, 3) = mpc.bus(:, 3) * mpc.bus(:, 4);", "put a dot"},
      {"mpc.bus(:, 3) += 1;", "expected '='"},
      {"mpc.bus(1:1e12, 3) = 1;", "too large"},
      {"mpc.dcline(1, 3) = 1;", "mpc.dcline is not set"},
      {"k = 2; k = numel(mpc.bus); mpc.baseMVA = k;", "sets 'k' is not evaluated"},
      {"x = evalc('mpc.bus(3, 3) = 10;');", "'evalc' may alter"},
      {"mpc.note = size(feval('eval', 'mpc.baseMVA = 1'));", "'feval' may alter"},
      {"mpc.areas(mine) = 1;", "'mine' may alter"},
      {"[a, b] = deal(@sin, 1);", "'@' may alter"},
      {"x = (mpc.baseMVA = 1);", "'=' may alter"},
      {"x = mpc.baseMVA = 1;", "expected ';'"},
      {"x = mpc.baseMVA++;", "'+' may alter"},
      {"if mpc.baseMVA > 1, end", "a single number"},
      {"if 0, x = 1;", "never closed"},
      {"if 1, x = 1;", "never closed"},
      {"mpc.gencost = [1 0 0 3 0 0 5 50 9 60; mpc.gencost(2:4, [1:7 5:7])];", "not convex"},
      {"mpc.gencost = [1 0 0 3 0 0 5 50 4 60; mpc.gencost(2:4, [1:7 5:7])];", "must increase"},
      {"mpc.gencost = [1 0 0 1 0 0 0; mpc.gencost(2:4, :)];", "two points"},
      {"mpc.gen = [mpc.gen [1; 1; 1; 1] .* [10 90 0 0 0 0]];", "capability curve leaves no room"},
      {"mpc = scale_load(2, mpc);", "may alter the case"},
      {"mpc = struct();", "may alter the case"},
      {"[mpc, n] = grow(mpc);", "may alter the case"},
      {"for k = 1:3", "starts with 'for'"},
      {"mpc.('bus') = [];", "the name of a field"},
      {"return; mpc.areas = 1;", "follows the end"},
      {"mpc.dcline = [10 20 1 5 5];", "the row ends before"},
      {"mpc.dcline = [10 20 0] 1;", "expected ';'"},
      {"mpc.A = sparse(1, 1, 1);", "user constraints (mpc.A)"},
      {"mpc.reserves.req = 60;", "reserve requirements"},
      {"mpc.dcline = [10 20 0", "no closing ']'"},
      {"mpc.bus_name = {'a'", "never closed"},
      {"mpc.note = 'a", "no closing quote"},
      {"%{", "block comment"}};
  const std::string plain = valley();
  for (const auto& [statement, cause] : statements) {
    expect_refusal(plain + statement, 1 + std::count(plain.begin(), plain.end(), '\n'), cause);
  }
}

TEST(CaseFile, RefusesIncompleteFiles) {
  const std::string plain = valley();
  expect_refusal("", CaseError::whole_file, "no field baseMVA");
  expect_refusal(std::string("MATLAB 5.0\0\0", 12), CaseError::whole_file, "not a text file");
  expect_refusal(plain.substr(0, plain.find("mpc.gencost")), CaseError::whole_file, "no field gencost");
  expect_refusal(replaced(plain, "2    1500", "%"), line_of(plain, "mpc.gencost"), "3 rows for 4 generators");
  expect_refusal(replaced(replaced(plain, "  0.94;", ";"), "  0.95;", ";"), line_of(plain, "10    3"),
                 "the row ends before Vmin");
}

TEST(CaseFile, SurvivesSeededMutations) {
  const std::vector<std::string> pieces = {"",  "\n", "'",   "\"", "[",   "]",    "(",    "...", "%{\n", "-",
                                           "0", ",",  "Inf", ";",  "NaN", "1e30", "mpc.", "=",   "\xFF", "4"};
  const std::string plain = valley() + R"(define_constants; k = [1 2]';
    if k(1, end), mpc.bus(k, [PD QD]) = mpc.bus(2:3, PD:QD) ./ k.^2; else x = size(k); end)";
  std::mt19937 random(1983);
  int accepted = 0;
  constexpr int trials = 2000;
  for (int trial = 0; trial < trials; ++trial) {
    std::string text = trial % 10 == 0 ? plain.substr(0, random() % plain.size()) : plain;
    for (int edits = 1 + trial % 3; edits > 0; --edits) {
      const size_t at = random() % (text.size() + 1);
      const size_t length = random() % 4;
      text.replace(at, length, pieces[random() % pieces.size()]);
    }
    const testing::Reading reading = testing::try_reading(text);
    ASSERT_NE(reading, testing::Reading::broken) << text;
    accepted += reading == testing::Reading::accepted;
  }
  // Both sides of the contract are exercised.
  EXPECT_GT(accepted, trials / 20);
  EXPECT_LT(accepted, trials / 2);
}

}  // namespace
}  // namespace n4mcl::dispatch
