#include "problems/families.hpp"

#include <array>
#include <cmath>

#include "problems/text.hpp"

namespace n4mcl::benchmark {
namespace {

// The first keeps the entries of a dense Jacobian countable in an int.
constexpr int most_dense_variables = 20000;
constexpr int most_sparse_variables = 1000000;

double square(double value) { return value * value; }
double cube(double value) { return value * value * value; }

// The lightest stepped cantilever. Segment i has breadth x[2i] and height x[2i + 1], a limit on its stress
// and one on its slenderness; the last constraint limits the deflection of the tip.
class Beam : public Functions {
 public:
  explicit Beam(int variables) : segments_(variables / 2), step_(length / segments_) {
    pattern_.add_range(0, variables);
    for (int i = 0; i < segments_; ++i) {
      pattern_.add_range(2 * i, 2 * i + 2);
      pattern_.add_range(2 * i, 2 * i + 2);
    }
    pattern_.add_range(0, variables);
  }

  void describe(Problem& problem) const {
    problem.inequalities = 2 * segments_ + 1;
    for (int i = 0; i < segments_; ++i) {
      problem.start.insert(problem.start.end(), {5, 60});
      problem.lower.insert(problem.lower.end(), {1, 5});
      problem.upper.insert(problem.upper.end(), {100, 100});
    }
  }

  void evaluate(ConstSpan x, Span values) override {
    double area = 0;
    double tip = 0;
    for (int i = 0; i < segments_; ++i) {
      const double breadth = x[2 * i], height = x[2 * i + 1];
      area += breadth * height;
      tip += deflection(i, breadth, height);
      values[2 * i + 1] = stress(i, breadth, height) - 1;
      values[2 * i + 2] = height - slenderness_limit * breadth;
    }
    values.front() = step_ * area;
    values.back() = tip - 1;
  }

  void differentiate(ConstSpan x, Span derivatives) override {
    const auto set = [&](int entry, double by_breadth, double by_height) {
      derivatives[entry] = by_breadth;
      derivatives[entry + 1] = by_height;
    };
    for (int i = 0; i < segments_; ++i) {
      const double breadth = x[2 * i], height = x[2 * i + 1];
      const double tension = stress(i, breadth, height), sag = deflection(i, breadth, height);
      set(2 * i, step_ * height, step_ * breadth);
      set(pattern_.first[2 * i + 1], -tension / breadth, -2 * tension / height);
      set(pattern_.first[2 * i + 2], -slenderness_limit, 1);
      set(pattern_.first[2 * segments_ + 1] + 2 * i, -sag / breadth, -3 * sag / height);
    }
  }

 private:
  // Newtons and centimetres.
  static constexpr double length = 500;
  static constexpr double load = 50000;
  static constexpr double young_modulus = 2e7;
  static constexpr double stress_limit = 14000;
  static constexpr double deflection_limit = 2.5;
  static constexpr double slenderness_limit = 20;

  double arm(int segment) const { return length - segment * step_; }
  // These two are fractions of their limits.
  double stress(int segment, double breadth, double height) const {
    return 6 * load * arm(segment) / stress_limit / (breadth * square(height));
  }
  double deflection(int segment, double breadth, double height) const {
    const double moment = cube(arm(segment)) - cube(arm(segment) - step_);
    return 4 * load * moment / young_modulus / deflection_limit / (breadth * cube(height));
  }

  int segments_;
  double step_;
};

// A chain of equal links, hung from (0, 0) to (1, 0) over a sloping floor. Joint i is (x[2i], x[2i + 1]), and
// link i ends there. The objective is the mean height.
class Chain : public Functions {
 public:
  explicit Chain(int variables) : joints_(variables / 2), links_(joints_ + 1) {
    std::vector<int> heights(joints_);
    for (int i = 0; i < joints_; ++i) heights[i] = 2 * i + 1;
    pattern_.add_row(heights);
    for (int i = 0; i < joints_; ++i) pattern_.add_range(2 * i, 2 * i + 2);
    for (int i = 0; i < links_; ++i)
      pattern_.add_range(std::max(0, 2 * i - 2), std::min(variables, 2 * i + 2));
  }

  void describe(Problem& problem) const {
    problem.inequalities = joints_;
    problem.equalities = links_;
    for (int i = 1; i <= joints_; ++i) {
      const double along = static_cast<double>(i) / links_;
      problem.start.insert(problem.start.end(), {along, -2 * along * (1 - along)});
    }
    problem.lower.assign(2 * joints_, -infinity);
    problem.upper.assign(2 * joints_, infinity);
  }

  void evaluate(ConstSpan x, Span values) override {
    double height = 0;
    for (int i = 0; i < joints_; ++i) {
      height += x[2 * i + 1];
      values[1 + i] = floor_height + floor_slope * x[2 * i] - x[2 * i + 1];
    }
    values.front() = height / links_;
    for (int i = 0; i < links_; ++i) {
      const auto [run, rise] = link(x, i);
      values[1 + joints_ + i] = (square(run) + square(rise)) * inverse_square_link() - 1;
    }
  }

  void differentiate(ConstSpan x, Span derivatives) override {
    auto entry = std::fill_n(derivatives.begin(), joints_, 1.0 / links_);
    const auto append = [&](double by_place, double by_height) {
      *entry++ = by_place;
      *entry++ = by_height;
    };
    for (int i = 0; i < joints_; ++i) append(floor_slope, -1);
    const double factor = 2 * inverse_square_link();
    for (int i = 0; i < links_; ++i) {
      const auto [run, rise] = link(x, i);
      if (i > 0) append(-factor * run, -factor * rise);
      if (i < joints_) append(factor * run, factor * rise);
    }
  }

 private:
  static constexpr double length = 2;
  static constexpr double floor_height = -0.8;
  static constexpr double floor_slope = 0.2;

  double inverse_square_link() const { return square(links_) / square(length); }
  std::array<double, 2> link(ConstSpan x, int i) const {
    const bool is_first = i == 0, is_last = i == joints_;
    return {(is_last ? 1 : x[2 * i]) - (is_first ? 0 : x[2 * i - 2]),
            (is_last ? 0 : x[2 * i + 1]) - (is_first ? 0 : x[2 * i - 1])};
  }

  int joints_;
  int links_;
};

// The point nearest a target within overlapping ellipsoids: convex, with every gradient dense. Each function
// is a weighted squared distance; sines of the indices scatter the weights and centres.
class Balls : public Functions {
 public:
  explicit Balls(int variables) : variables_(variables), balls_(variables / 2) {
    terms_.reserve((1 + balls_) * variables);
    for (int j = 0; j < variables; ++j) terms_.push_back({1.0 + j % 7, rounded(2 * std::sin(1.7 * j + 0.3))});
    for (int i = 0; i < balls_; ++i) {
      for (int j = 0; j < variables; ++j) {
        terms_.push_back({rounded(1.5 + std::sin(0.37 * (i + 1) * (j + 2))) / variables,
                          rounded(0.5 * std::cos(0.11 * (i + 3) * square(j + 1)))});
      }
    }
    for (int i = 0; i <= balls_; ++i) pattern_.add_range(0, variables);
  }

  void describe(Problem& problem) const {
    problem.inequalities = balls_;
    problem.start.assign(variables_, 0);
    problem.lower.assign(variables_, -10);
    problem.upper.assign(variables_, 10);
  }

  void evaluate(ConstSpan x, Span values) override {
    for (int i = 0; i <= balls_; ++i) {
      const Term* row = &terms_[i * variables_];
      double sum = 0;
      for (int j = 0; j < variables_; ++j) sum += row[j].weight * square(x[j] - row[j].centre);
      values[i] = i == 0 ? sum : sum - squared_radius;
    }
  }

  void differentiate(ConstSpan x, Span derivatives) override {
    for (int k = 0; k < pattern_.entries(); ++k) {
      derivatives[k] = 2 * terms_[k].weight * (x[pattern_.variable[k]] - terms_[k].centre);
    }
  }

 private:
  struct Term {
    double weight;
    double centre;
  };
  static constexpr double squared_radius = 0.6;

  // Six decimals make the data independent of the last bits of the machine's sine.
  static double rounded(double value) { return std::round(value * 1e6) / 1e6; }

  int variables_;
  int balls_;
  std::vector<Term> terms_;
};

template <typename Family>
Problem build(int variables) {
  Problem problem;
  const auto functions = std::make_shared<Family>(variables);
  functions->describe(problem);
  problem.functions = functions;
  return problem;
}

// The values that Ipopt reaches. At other sizes a run can be no better than "local".
constexpr std::pair<std::string_view, double> known_minima[] = {
    {"beam:100", 63704.47311},  {"beam:400", 63669.1984},     {"balls:100", 323.1050045},
    {"balls:400", 1324.368676}, {"chain:100", -0.4467012127}, {"chain:400", -0.4467612694}};

}  // namespace

bool is_family(std::string_view name) { return name == "beam" || name == "chain" || name == "balls"; }

Problem family_member(std::string_view family, int variables) {
  if (!is_family(family)) throw InputError("no family is named " + excerpt(family));
  const int most_variables = family == "balls" ? most_dense_variables : most_sparse_variables;
  if (variables < 2 || variables > most_variables || variables % 2 != 0) {
    throw InputError("the size of " + excerpt(family) + " must be an even number from 2 to " +
                     std::to_string(most_variables));
  }
  Problem problem = (family == "beam"    ? build<Beam>
                     : family == "chain" ? build<Chain>
                                         : build<Balls>)(variables);
  problem.name = std::string(family) + ":" + std::to_string(variables);
  for (const auto& [name, minimum] : known_minima) {
    if (name == problem.name) problem.minima = {minimum};
  }
  return problem;
}

}  // namespace n4mcl::benchmark
