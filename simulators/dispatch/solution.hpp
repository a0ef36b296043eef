// A dispatch in an engineer's terms: MW, MVAr, degrees, and the names of the case file.
#pragma once

#include <complex>
#include <span>
#include <string>
#include <vector>

#include "dispatch/power_flow.hpp"

namespace n4mcl::dispatch {

struct BusState {
  int number;
  double voltage;
  double angle;
  double price;           // of one more MW of demand, per hour
  double reactive_price;  // of one more MVAr
};

struct GeneratorOutput {
  int row;
  int bus;
  std::complex<double> power;
};

// A limit or balance of one bus, generator or branch.
struct Rule {
  std::string kind;     // such as "voltage_max"
  std::string element;  // "bus", "generator" or "branch"
  int number;           // of the bus, or the row of the others
  std::string place;    // the buses of a generator or branch, in words
  std::string unit;
};

struct BindingLimit {
  Rule rule;
  double limit;
  double price;  // the saving per hour if the limit were one unit looser
};

struct Violation {
  Rule rule;
  double excess;  // of a balance: positive if the bus lacks power
};

struct Solution {
  double cost = 0;
  double losses = 0;  // in branches and shunts
  std::vector<BusState> buses;
  std::vector<GeneratorOutput> generators;
  bool has_prices = false;  // if not, there are no binding limits either
  std::vector<BindingLimit> binding;
  std::vector<Violation> violations;  // worst first
};

// `multipliers` are those of the bounds, then of the constraints; pass none unless x is optimal.
Solution interpret(const Network& network, const PowerFlow& model, std::span<const double> x,
                   std::span<const double> multipliers);

}  // namespace n4mcl::dispatch
