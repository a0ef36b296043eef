#include "dispatch/text_report.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace n4mcl::dispatch {
namespace {

constexpr int column_width = 12;
constexpr int element_width = 32;
constexpr int kind_width = 17;
constexpr size_t most_violations_shown = 10;

struct Figure {
  double value;
  int decimals;
  int width = column_width;
};

std::ostream& operator<<(std::ostream& out, const Figure& figure) {
  // Rounding noise would otherwise show as "-0.000".
  const bool rounds_to_zero = std::abs(figure.value) < 0.5 * std::pow(10.0, -figure.decimals);
  return out << ' ' << std::fixed << std::setprecision(figure.decimals) << std::setw(figure.width - 1)
             << (rounds_to_zero ? 0.0 : figure.value);
}

std::ostream& operator<<(std::ostream& out, const Rule& rule) {
  return out << "  " << std::left << std::setw(element_width)
             << rule.element + ' ' + std::to_string(rule.number) + rule.place << ' ' << std::setw(kind_width)
             << rule.kind << std::right;
}

void write_generators(std::ostream& out, const Solution& solution) {
  out << "\nGenerators\n     row     bus          MW        MVAr\n";
  for (const auto& [row, bus, power] : solution.generators) {
    out << std::setw(8) << row << ' ' << std::setw(7) << bus << Figure{power.real(), 3}
        << Figure{power.imag(), 3} << '\n';
  }
}

void write_dc_lines(std::ostream& out, const Solution& solution) {
  out << "\nDC lines\n     row    from      to     MW from       MW to   MVAr from     MVAr to\n";
  for (const DcFlow& line : solution.dc_lines) {
    out << std::setw(8) << line.row << ' ' << std::setw(7) << line.from << ' ' << std::setw(7) << line.to
        << Figure{line.drawn, 3} << Figure{line.delivered, 3} << Figure{line.reactive_from, 3}
        << Figure{line.reactive_to, 3} << '\n';
  }
}

void write_binding_limits(std::ostream& out, const Solution& solution) {
  out << "\nBinding limits, and the saving per hour from one unit more room\n";
  if (solution.binding.empty()) out << "  none\n";
  for (const auto& [rule, limit, price] : solution.binding) {
    out << rule << Figure{limit, 3} << ' ' << std::left << std::setw(4) << rule.unit << std::right
        << Figure{price, 3} << '\n';
  }
}

void write_violations(std::ostream& out, const Solution& solution) {
  out << "\nViolations, worst first (a positive balance is power that the bus lacks)\n";
  const size_t shown = std::min(solution.violations.size(), most_violations_shown);
  for (const auto& [rule, excess] : std::span(solution.violations).first(shown)) {
    out << rule << Figure{excess, 4} << ' ' << rule.unit << '\n';
  }
  if (shown < solution.violations.size()) {
    out << "  and " << solution.violations.size() - shown << " more, which --json lists\n";
  }
}

void write_buses(std::ostream& out, const Solution& solution) {
  out << "\nBuses\n     bus    V (p.u.) angle (deg)"
      << (solution.has_prices ? "   price/MWh price/MVArh\n" : "\n");
  for (const BusState& bus : solution.buses) {
    out << std::setw(8) << bus.number << Figure{bus.voltage, 4} << Figure{bus.angle, 3};
    if (solution.has_prices) out << Figure{bus.price, 3} << Figure{bus.reactive_price, 3};
    out << '\n';
  }
}

}  // namespace

void write_heading(std::ostream& out, const Network& network) {
  out << "In service: buses " << network.buses.size() << ", generators "
      << network.generators.size() - 2 * network.dc_lines.size() << ", branches " << network.branches.size();
  if (!network.dc_lines.empty()) out << ", DC lines " << network.dc_lines.size();
  out << "\n\niteration              cost   violation\n";
}

void write_progress(std::ostream& out, const Progress& progress) {
  out << std::setw(9) << progress.iteration << Figure{progress.cost, 6, 18} << std::scientific
      << std::setprecision(2) << std::setw(column_width) << progress.violation << std::endl;
}

void write_report(std::ostream& out, const Outcome& outcome) {
  const Solution& solution = outcome.solution;
  out << outcome.message << "\nIterations " << outcome.iterations << ", simulations " << outcome.simulations
      << "\nCost" << Figure{solution.cost, 6, 1} << " per hour\n";
  if (solution.violations.empty()) {
    out << "Losses" << Figure{solution.losses, 3, 1} << " MW\n";
  } else {
    write_violations(out, solution);
  }
  write_generators(out, solution);
  if (!solution.dc_lines.empty()) write_dc_lines(out, solution);
  if (solution.has_prices) write_binding_limits(out, solution);
  write_buses(out, solution);
}

}  // namespace n4mcl::dispatch
