#include "problems/sets.hpp"

#include <filesystem>

#include "problems/families.hpp"
#include "problems/network.hpp"
#include "problems/problem_file.hpp"
#include "problems/text.hpp"
#include "thesis/catalogue.hpp"

namespace n4mcl::benchmark {
namespace {

// A Modulopt simulator, asked for all its functions at once. It declares no sparsity.
class SimulatedFunctions : public Functions {
 public:
  explicit SimulatedFunctions(const thesis::Problem& problem)
      : simulator_(problem.simulator),
        variables_(problem.variables),
        constraints_(problem.constraints()),
        need_(1 + constraints_, 1),
        spare_values_(1 + constraints_),
        spare_derivatives_((1 + constraints_) * variables_) {
    for (int i = 0; i <= constraints_; ++i) pattern_.add_range(0, variables_);
  }

  void evaluate(ConstSpan x, Span values) override {
    if (!simulate(2, x, values, spare_derivatives_)) mark_undefined(values);
  }
  void differentiate(ConstSpan x, Span derivatives) override {
    if (!simulate(4, x, spare_values_, derivatives)) mark_undefined(derivatives);
  }

 private:
  bool simulate(int indic, ConstSpan x, Span values, Span derivatives) {
    simulator_(&indic, &variables_, &constraints_, need_.data(), x.data(), values.data(), values.data() + 1,
               derivatives.data(), derivatives.data() + variables_, nullptr, nullptr, nullptr);
    return indic > 0;
  }
  static void mark_undefined(Span results) {
    std::fill(results.begin(), results.end(), std::numeric_limits<double>::quiet_NaN());
  }

  thesis::Simulator simulator_;
  int variables_;
  int constraints_;
  std::vector<int> need_;
  Vector spare_values_;
  Vector spare_derivatives_;
};

Problem from_catalogue(const thesis::Problem& entry) {
  Problem problem;
  problem.name = entry.name;
  problem.start = entry.start;
  problem.lower = entry.lower;
  problem.upper = entry.upper;
  problem.inequalities = entry.inequalities;
  problem.equalities = entry.equalities;
  problem.functions = std::make_shared<SimulatedFunctions>(entry);
  problem.minima = entry.other_minima;
  problem.minima.insert(problem.minima.begin(), entry.optimum);
  return problem;
}

void add_thesis_problems(ProblemSet& set) {
  for (const thesis::Problem& entry : thesis::problems()) {
    if (set.name == "thesis" || set.name == "thesis:" + entry.name) {
      set.makers.emplace_back([entry] { return from_catalogue(entry); });
    }
  }
  if (set.makers.empty()) throw InputError(set.name + ": the thesis has a1_01 to a1_15 and a2_01 to a2_09");
}

void add_files(ProblemSet& set) {
  std::vector<std::string> paths;
  if (std::filesystem::is_directory(set.name)) {
    for (const auto& entry : std::filesystem::directory_iterator(set.name)) {
      const bool is_hidden = entry.path().filename().string().starts_with('.');
      if (entry.path().extension() == ".txt" && !is_hidden && !entry.is_directory())
        paths.push_back(entry.path());
    }
    if (paths.empty()) throw InputError(set.name + ": no .txt file in this folder");
    std::sort(paths.begin(), paths.end());
  } else {
    paths.push_back(set.name);
  }
  for (const std::string& path : paths) set.makers.emplace_back([path] { return read_problem(path); });
}

}  // namespace

ProblemSet find_set(const std::string& name) {
  ProblemSet set{name, {}};
  const std::size_t colon = name.find(':');
  const std::string head = name.substr(0, colon);
  if (head == "thesis") {
    add_thesis_problems(set);
  } else if (is_family(head)) {
    const int size = colon == std::string::npos ? 0 : parse_number<int>(name.substr(colon + 1)).value_or(0);
    set.makers.emplace_back([head, size] { return family_member(head, size); });
  } else if (name.ends_with(".m")) {
    set.makers.emplace_back([name] { return read_network(name); });
  } else {
    add_files(set);
  }
  for (const auto& make : set.makers) make();  // A bad problem is refused before any time is spent.
  return set;
}

}  // namespace n4mcl::benchmark
