// Just enough SVG for the two figures. They have no background, and their colours are of middle lightness, so
// that they can be read on light and dark pages alike.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace n4mcl::benchmark {

struct Point {
  double x;
  double y;
};
using Polyline = std::vector<Point>;

inline constexpr const char* ink = "#7b838d";

// The attributes of a solver's line. Each solver has its own dashes too, for readers who see no colour.
std::string line_style(std::string_view solver);
const char* colour_of(std::string_view solver);

// A rectangle of the page that shows the data from `least` to `most`, with y upwards.
struct Panel {
  Point corner;  // Top left.
  Point size;
  Point least;
  Point most;

  Point place(Point data) const;
  Polyline place(Polyline data) const;
};

struct Tick {
  double value;
  std::string label;
};

// A handful of round values in the range.
std::vector<Tick> round_ticks(double least, double most);

class Svg {
 public:
  Svg(Point size, std::string_view title);

  // Places are on the page, and `style` holds attributes.
  void path(const std::vector<Polyline>& lines, std::string_view style);
  void circle(Point centre, double radius, std::string_view style);
  void text(Point place, std::string_view words, std::string_view style = "text-anchor='middle'");
  void axes(const Panel& panel, const std::vector<Tick>& across, const std::vector<Tick>& up);
  void heading(const Panel& panel, std::string_view words);

  void begin_group(std::string_view style);
  void begin_clipped_group(const Panel& panel);
  void end_group();

  std::string document() const { return text_ + "</svg>\n"; }

 private:
  std::string text_;
  int clips_ = 0;
};

}  // namespace n4mcl::benchmark
