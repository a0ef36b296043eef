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

struct DcFlow {
  int row;
  int from;  // bus numbers
  int to;
  double drawn;          // at `from`
  double delivered;      // at `to`
  double reactive_from;  // fed into each bus
  double reactive_to;
};

// A limit or balance of one bus, generator, branch or DC line.
struct Rule {
  std::string kind;     // such as "voltage_max"
  std::string element;  // "bus", "generator", "branch" or "dc_line"
  int number;           // of the bus, or the row of the others
  std::string place;    // the buses of the others, in words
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
  double losses = 0;  // in branches, DC lines and shunts
  std::vector<BusState> buses;
  std::vector<GeneratorOutput> generators;
  std::vector<DcFlow> dc_lines;
  bool has_prices = false;  // if not, there are no binding limits either
  std::vector<BindingLimit> binding;
  std::vector<Violation> violations;  // worst first
};

// `multipliers` are those of the bounds, then of the constraints; pass none unless x is optimal.
Solution interpret(const Network& network, const PowerFlow& model, std::span<const double> x,
                   std::span<const double> multipliers);

}  // namespace n4mcl::dispatch
