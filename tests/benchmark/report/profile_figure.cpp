#include <cmath>

#include "report/figures.hpp"
#include "report/svg.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr Point page{860, 400};
constexpr Point panel_size{350, 270};
constexpr Point first_corner{52, 40};
constexpr double panel_pitch = 430;
constexpr double legend_pitch = 140;
constexpr double sample_length = 36;

// Across a panel runs the logarithm to base 2 of the factor; upwards, the percentage solved.
Polyline staircase(const Vector& ratios, std::size_t problems, double right_edge) {
  Polyline steps{{0, 0}};
  for (const double ratio : ratios) {
    const Point below{std::log2(ratio), steps.back().y};
    if (below.x > right_edge) break;
    steps.push_back(below);
    if (below.x == 0) steps.clear();  // The curve begins at the share on which the solver is best.
    steps.push_back({below.x, below.y + 100.0 / static_cast<double>(problems)});
  }
  steps.push_back({right_edge, steps.back().y});
  return steps;
}

// Wide enough for all but each solver's worst few, which would squeeze the rest against the axis.
int doublings_shown(const std::vector<Series>& all, Quantity quantity) {
  constexpr int ratios_per_outlier = 20;
  double largest = 2;
  for (const Series& series : all) {
    const Vector ratios = ratios_to_best(series, all, quantity);
    if (!ratios.empty())
      largest = std::max(largest, ratios.rbegin()[std::ssize(ratios) / ratios_per_outlier]);
  }
  return static_cast<int>(std::log2(largest)) + 1;
}

void draw_panel(Svg& svg, Point corner, const std::string& heading, const std::vector<Series>& all,
                Quantity quantity) {
  constexpr int most_intervals = 6;
  const int doublings = doublings_shown(all, quantity);
  const Panel panel{corner, panel_size, {0, 0}, {static_cast<double>(doublings), 100}};

  std::vector<Tick> factors, shares;
  for (int k = 0; k <= doublings; k += (doublings - 1) / most_intervals + 1) {
    factors.push_back({static_cast<double>(k), std::to_string(1LL << k)});
  }
  for (const int share : {0, 25, 50, 75, 100}) {
    shares.push_back({static_cast<double>(share), std::to_string(share) + "%"});
    svg.path({panel.place(Polyline{{0, shares.back().value}, {panel.most.x, shares.back().value}})},
             std::string("stroke-opacity='0.25' stroke='") + ink + "'");
  }
  svg.heading(panel, heading);
  svg.axes(panel, factors, shares);
  svg.text({corner.x + panel_size.x / 2, corner.y + panel_size.y + 36},
           "within this factor of the best solver");
  for (auto series = all.rbegin(); series != all.rend(); ++series) {
    const Polyline steps =
        staircase(ratios_to_best(*series, all, quantity), series->rows.size(), panel.most.x);
    svg.path({panel.place(steps)}, line_style(series->solver));
  }
}

void draw_legend(Svg& svg, const std::vector<Series>& all) {
  Point place{(page.x - legend_pitch * static_cast<double>(all.size()) + sample_length) / 2, page.y - 20};
  for (const Series& series : all) {
    svg.path({{place, {place.x + sample_length, place.y}}}, line_style(series.solver));
    svg.text({place.x + sample_length + 8, place.y}, series.solver, "text-anchor='start'");
    place.x += legend_pitch;
  }
}

}  // namespace

std::string draw_profiles(const std::vector<Series>& all) {
  const std::string share = "share of " + std::to_string(all.front().rows.size()) + " problems solved";
  Svg svg(page, "Performance profiles: " + share);
  draw_panel(svg, first_corner, "Cost: " + share, all, cost);
  draw_panel(svg, {first_corner.x + panel_pitch, first_corner.y}, "Solver time", all, solver_seconds);
  draw_legend(svg, all);
  return svg.document();
}

}  // namespace n4mcl::benchmark
