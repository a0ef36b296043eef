#include <cmath>

#include "report/contours.hpp"
#include "report/figures.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr Point panel_size{360, 320};
constexpr Point first_corner{48, 40};
constexpr double panel_pitch = 430;
constexpr double page_height = 420;
constexpr int contour_count = 11;

std::string inked(const char* style) { return std::string("stroke='") + ink + "' " + style; }

// The range of one variable over all the journeys, with room on each side.
std::pair<double, double> range_of(int variable, const std::vector<Journey>& journeys) {
  double least = infinity, most = -infinity;
  for (const Journey& journey : journeys) {
    for (const Vector& point : journey.points) {
      least = std::min(least, point[variable]);
      most = std::max(most, point[variable]);
    }
  }
  const double room = 0.25 * (most > least ? most - least : std::max(1.0, std::abs(most)));
  return {least - room, most + room};
}

// Drops the points of a line on the page that make no visible difference, which is most of a contour's.
Polyline thinned(const Polyline& line) {
  constexpr double invisible = 0.15;  // Pixels.
  Polyline kept{line.front()};
  auto anchor = line.begin();
  for (auto end = anchor + 1; end != line.end(); ++end) {
    const Point chord{end->x - anchor->x, end->y - anchor->y};
    const auto strays = [&](Point point) {
      const double area = chord.x * (point.y - anchor->y) - chord.y * (point.x - anchor->x);
      return std::abs(area) >= invisible * std::hypot(chord.x, chord.y);
    };
    if (std::any_of(anchor + 1, end, strays)) {
      anchor = end - 1;
      kept.push_back(*anchor);
    }
  }
  kept.push_back(line.back());
  return kept;
}

// The problem's own drawing, the same under each journey.
class Landscape {
 public:
  Landscape(const Problem& problem, Point least, Point most) {
    const auto field_of = [&](int function) {
      return Field(least, most, [&](Point at) { return problem.values_at(Vector{at.x, at.y})[function]; });
    };
    const Field objective = field_of(0);
    for (int k = 1; k <= contour_count; ++k) {
      // Round a minimum, the area within a contour grows as the square of its radius.
      contours_.push_back(
          objective.outlines_above(objective.quantile(std::pow(k / (contour_count + 0.5), 2))));
    }
    for (int i = 1; i <= problem.constraints(); ++i) {
      (i <= problem.inequalities ? forbidden_ : equalities_).push_back(field_of(i).outlines_above(0));
    }
    const Field beyond_bounds(least, most, [&](Point at) {
      return std::max({problem.lower[0] - at.x, at.x - problem.upper[0], problem.lower[1] - at.y,
                       at.y - problem.upper[1]});
    });
    forbidden_.push_back(beyond_bounds.outlines_above(0));
  }

  void draw(Svg& svg, const Panel& panel) const {
    const auto draw_all = [&](const Curves& curves, const std::string& style) {
      for (std::vector<Polyline> lines : curves) {
        for (Polyline& line : lines) line = thinned(panel.place(line));
        svg.path(lines, style);
      }
    };
    svg.begin_clipped_group(panel);
    svg.begin_group("opacity='0.2'");  // On the group, so that overlaps are no darker.
    draw_all(forbidden_, std::string("fill-rule='evenodd' fill='") + ink + "'");
    svg.end_group();
    draw_all(contours_, inked("stroke-opacity='0.45' stroke-width='0.7'"));
    draw_all(forbidden_, inked("stroke-width='1.4'"));
    draw_all(equalities_, inked("stroke-width='1.8' stroke-dasharray='6 4'"));
    svg.end_group();
  }

 private:
  using Curves = std::vector<std::vector<Polyline>>;
  Curves contours_;
  Curves forbidden_;
  Curves equalities_;
};

void draw_journey(Svg& svg, const Panel& panel, const Journey& journey) {
  const std::string colour = std::string("'") + colour_of(journey.solver) + "'";
  Polyline stops;
  for (const Vector& point : journey.points) stops.push_back(panel.place(Point{point[0], point[1]}));
  svg.path({stops}, "stroke-width='2' stroke=" + colour);
  for (const Point& stop : stops) svg.circle(stop, 3.5, "fill=" + colour);
  svg.circle(stops.back(), 8, "fill='none' stroke-width='1.5' stroke=" + colour);
  // The label goes on the side that the first step leaves free.
  const double side = stops.size() > 1 && stops[1].y > stops[0].y ? -1 : 1;
  svg.text({stops[0].x, stops[0].y + 15 * side}, "start",
           "text-anchor='middle' font-weight='bold' fill=" + colour);
  svg.heading(panel, journey.solver + ": " + std::to_string(stops.size() - 1) + " iterations, cost " +
                         std::to_string(journey.cost));
}

}  // namespace

std::string draw_iterates(const Problem& problem, const std::vector<Journey>& journeys) {
  const auto [left, right] = range_of(0, journeys);
  const auto [bottom, top] = range_of(1, journeys);
  Panel panel{first_corner, panel_size, {left, bottom}, {right, top}};
  const Landscape landscape(problem, panel.least, panel.most);
  const double page_width = panel_pitch * static_cast<double>(journeys.size());

  Svg svg({page_width, page_height}, "Iterates on " + problem.name);
  for (const Journey& journey : journeys) {
    landscape.draw(svg, panel);
    svg.axes(panel, round_ticks(left, right), round_ticks(bottom, top));
    draw_journey(svg, panel, journey);
    panel.corner.x += panel_pitch;
  }
  svg.text({page_width / 2, page_height - 16}, std::string("Thin: contours of f. Shaded: infeasible. ") +
                                                   (problem.equalities > 0 ? "Dashed: equality. " : "") +
                                                   "Ringed: the end.");
  return svg.document();
}

}  // namespace n4mcl::benchmark
