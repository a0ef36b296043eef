#include "core/differences/columns.hpp"

#include <numeric>

namespace n4mcl::core {

Columns::Columns(const Problem& problem)
    : is_dense_(!problem.pattern.is_given()),
      function_count_(problem.functions()),
      starts_(problem.variables + 1),
      moves_objective_(problem.variables, static_cast<char>(is_dense_)) {
  if (!is_dense_) {
    index(problem);
    colour(problem);
    return;
  }
  functions_.resize(function_count_);
  std::iota(functions_.begin(), functions_.end(), 0);
  for (int variable = 0; variable < problem.variables; ++variable) {
    starts_[variable + 1] = starts_[variable] + function_count_;
    groups_.push_back({variable});
  }
}

void Columns::index(const Problem& problem) {
  std::vector<std::vector<int>> constraints(problem.variables);
  for (int function = 1; function < function_count_; ++function) {
    for (const int variable : problem.pattern.row(function)) constraints[variable].push_back(function);
  }
  for (const int variable : problem.pattern.objective_support) moves_objective_[variable] = 1;
  rows_.resize(function_count_);
  for (int variable = 0; variable < problem.variables; ++variable) {
    if (moves_objective_[variable] != 0) rows_[objective].push_back({variable, functions_.size()});
    functions_.push_back(objective);
    for (const int function : constraints[variable]) {
      rows_[function].push_back({variable, functions_.size()});
      functions_.push_back(function);
    }
    starts_[variable + 1] = functions_.size();
  }
}

// Each variable joins the first group that has none of its neighbours, those in the most functions first.
void Columns::colour(const Problem& problem) {
  std::vector<int> order(problem.variables);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [this](int variable) { return functions(variable).size(); });
  std::vector<std::vector<int>> groups_in(function_count_);
  std::vector<int> closed_to(problem.variables + 1,
                             -1);  // For each group, the last variable that could not join it.
  for (const int variable : order) {
    if (problem.is_fixed(variable)) continue;
    const std::span<const int> own = functions(variable).subspan(moves_objective_[variable] != 0 ? 0 : 1);
    for (const int function : own) {
      for (const int group : groups_in[function]) closed_to[group] = variable;
    }
    int group = 0;
    while (closed_to[group] == variable) ++group;
    if (group == linalg::length(groups_)) groups_.emplace_back();
    groups_[group].push_back(variable);
    for (const int function : own) groups_in[function].push_back(group);
  }
}

FunctionRange Columns::places(int variable, FunctionRange range) const {
  const std::span<const int> own = functions(variable);
  const int first = moves_objective_[variable] != 0 ? range.first : std::max(range.first, 1);
  return {static_cast<int>(std::ranges::lower_bound(own, first) - own.begin()),
          static_cast<int>(std::ranges::upper_bound(own, range.last) - own.begin()) - 1};
}

void Columns::transpose(const Vector& table, FunctionRange range, Gradients& rows) const {
  const auto push = [&](int variable, std::size_t place) {
    if (table[place] != 0) rows.push(variable, table[place]);
  };
  rows.clear();
  for (int function = 0; function < function_count_; ++function) {
    const bool is_wanted = function >= range.first && function <= range.last;
    if (is_wanted && is_dense_) {
      for (int variable = 0; variable + 1 < linalg::length(starts_); ++variable)
        push(variable, starts_[variable] + function);
    } else if (is_wanted) {
      for (const auto [variable, place] : rows_[function]) push(variable, place);
    }
    rows.end_row();
  }
}

}  // namespace n4mcl::core
