#include "report/svg.hpp"

#include <cmath>
#include <sstream>

namespace n4mcl::benchmark {
namespace {

constexpr double tick_length = 4;
constexpr double line_height = 18;
constexpr double half_digit_height = 4.5;

template <typename... Parts>
std::string join(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

// A tenth of a pixel is finer than can be seen.
double pixels(double length) { return std::round(length * 10) / 10; }

std::string escaped(std::string_view words) {
  std::string text;
  for (const char letter : words) {
    text += letter == '<'   ? "&lt;"
            : letter == '>' ? "&gt;"
            : letter == '&' ? "&amp;"
                            : std::string(1, letter);
  }
  return text;
}

std::string rectangle(const Panel& panel) {
  return join("<rect x='", panel.corner.x, "' y='", panel.corner.y, "' width='", panel.size.x, "' height='",
              panel.size.y, "'");
}

}  // namespace

const char* colour_of(std::string_view solver) {
  if (solver == "curved") return "#2b85e4";
  if (solver == "linearised") return "#dd6b12";
  if (solver == "cobyla") return "#8a8a8a";
  return solver == "slsqp" ? "#14a07a" : "#b563c9";
}

std::string line_style(std::string_view solver) {
  const char* dashes = solver == "curved"       ? "none"
                       : solver == "linearised" ? "11 3"
                       : solver == "slsqp"      ? "5 3"
                       : solver == "cobyla"     ? "8 3 2 3"
                                                : "2 2";
  return join("stroke='", colour_of(solver), "' stroke-width='2.2' stroke-dasharray='", dashes, "'");
}

Point Panel::place(Point data) const {
  return {corner.x + size.x * (data.x - least.x) / (most.x - least.x),
          corner.y + size.y * (most.y - data.y) / (most.y - least.y)};
}

Polyline Panel::place(Polyline data) const {
  for (Point& point : data) point = place(point);
  return data;
}

std::vector<Tick> round_ticks(double least, double most) {
  constexpr int most_ticks = 7;
  const double shortest = (most - least) / most_ticks;
  const double decade = std::pow(10, std::floor(std::log10(shortest)));
  const double step = decade * (shortest <= 2 * decade ? 2 : shortest <= 5 * decade ? 5 : 10);
  std::vector<Tick> ticks;
  for (int k = 0; k <= most_ticks; ++k) {
    const double value = (std::ceil(least / step) + k) * step;
    if (value <= most) ticks.push_back({value, join(value)});
  }
  return ticks;
}

Svg::Svg(Point size, std::string_view title)
    : text_(join("<svg xmlns='http://www.w3.org/2000/svg' width='", size.x, "' height='", size.y,
                 "' viewBox='0 0 ", size.x, ' ', size.y, "' font-family='sans-serif' font-size='13' fill='",
                 ink, "' stroke-linejoin='round'>\n<title>", escaped(title), "</title>\n")) {}

void Svg::path(const std::vector<Polyline>& lines, std::string_view style) {
  std::ostringstream steps;
  for (const Polyline& line : lines) {
    for (const Point& point : line)
      steps << (&point == line.data() ? 'M' : ' ') << pixels(point.x) << ',' << pixels(point.y);
  }
  const char* unfilled = style.find("fill=") == std::string_view::npos ? "fill='none' " : "";
  if (steps.tellp() > 0) text_ += join("<path ", unfilled, style, " d='", steps.str(), "'/>\n");
}

void Svg::circle(Point centre, double radius, std::string_view style) {
  text_ += join("<circle cx='", pixels(centre.x), "' cy='", pixels(centre.y), "' r='", radius, "' ", style,
                "/>\n");
}

void Svg::text(Point place, std::string_view words, std::string_view style) {
  text_ += join("<text x='", pixels(place.x), "' y='", pixels(place.y + half_digit_height), "' ", style, ">",
                escaped(words), "</text>\n");
}

void Svg::axes(const Panel& panel, const std::vector<Tick>& across, const std::vector<Tick>& up) {
  std::vector<Polyline> marks;
  for (const Tick& tick : across) {
    const Point foot = panel.place(Point{tick.value, panel.least.y});
    marks.push_back({foot, {foot.x, foot.y + tick_length}});
    text({foot.x, foot.y + line_height - tick_length}, tick.label);
  }
  for (const Tick& tick : up) {
    const Point foot = panel.place(Point{panel.least.x, tick.value});
    marks.push_back({foot, {foot.x - tick_length, foot.y}});
    text({foot.x - 2 * tick_length, foot.y}, tick.label, "text-anchor='end'");
  }
  path(marks, join("stroke='", ink, "'"));
  text_ += join(rectangle(panel), " fill='none' stroke='", ink, "'/>\n");
}

void Svg::heading(const Panel& panel, std::string_view words) {
  text({panel.corner.x, panel.corner.y - line_height}, words, "font-size='14' font-weight='bold'");
}

void Svg::begin_group(std::string_view style) { text_ += join("<g ", style, ">\n"); }

void Svg::begin_clipped_group(const Panel& panel) {
  text_ += join("<clipPath id='panel", ++clips_, "'>", rectangle(panel), "/></clipPath>\n");
  begin_group(join("clip-path='url(#panel", clips_, ")'"));
}

void Svg::end_group() { text_ += "</g>\n"; }

}  // namespace n4mcl::benchmark
