#include "run/transcript.hpp"

#include "core/vocabulary.hpp"
#include "linalg/vectors.hpp"

namespace n4mcl::run {
namespace {

using core::Detail;
using core::format;
using core::Log;
using core::Term;
using core::Vocabulary;

constexpr int no_limit = std::numeric_limits<int>::max();
constexpr int longest_table = 20;  // Below IMP = 4.
constexpr int most_logged_variables = 20;

struct ActiveRow {
  std::string name;
  double value;
  double multiplier;
};

std::vector<ActiveRow> active_rows(const core::Problem& problem, const core::Result& result) {
  const Vocabulary words(problem);
  std::vector<ActiveRow> rows;
  for (int function = 1; function < problem.functions(); ++function) {
    const double value = result.values[function];
    const double multiplier = result.multipliers[problem.multiplier_index(function)];
    if (problem.is_inequality(function) && value < 0 && multiplier == 0) continue;
    rows.push_back({words.function_symbol(function) + (problem.is_equality(function) ? " = 0" : " <= 0"),
                    value, multiplier});
  }
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double x = result.x[variable];
    const double multiplier = result.multipliers[variable];
    const bool is_at_lower = multiplier < 0 || x == problem.lower[variable];
    if (!is_at_lower && multiplier == 0 && x != problem.upper[variable]) continue;
    const std::string place = problem.is_fixed(variable)
                                  ? " fixed"
                                  : format(" at %s", words[is_at_lower ? Term::lower : Term::upper]);
    rows.push_back({words.variable_symbol(variable) + place, x, multiplier});
  }
  return rows;
}

void log_active_set(Log& log, const core::Problem& problem, const core::Result& result) {
  const std::vector<ActiveRow> rows = active_rows(problem, result);
  if (rows.empty()) return;
  const int count = linalg::length(rows);
  const int shown = log.shows(Detail::steps) ? count : std::min(count, longest_table);
  log.line(Detail::summary, "  %-22s %16s %16s", result.feasible ? "active" : "active or violated", "value",
           "multiplier");
  for (int k = 0; k < shown; ++k) {
    log.line(Detail::summary, "  %-22s %16.8e %16.8e", rows[k].name.c_str(), rows[k].value,
             rows[k].multiplier);
  }
  if (shown < count)
    log.line(Detail::summary, "  and %d more, which %s = 4 lists", count - shown,
             Vocabulary(problem)[Term::verbosity]);
}

}  // namespace

void log_start(Log& log, const core::Problem& problem, const core::Settings& settings) {
  const Vocabulary words(problem);
  std::string text = settings.objective_weight > 0
                         ? format("n4mcl: linearised method, %s = %g", words[Term::objective_weight],
                                  settings.objective_weight)
                         : "n4mcl: curved method";
  for (const auto& [term, count] : {std::pair{Term::variables, problem.variables},
                                    {Term::inequalities, problem.inequalities},
                                    {Term::equalities, problem.equalities},
                                    {Term::iteration_limit, settings.iteration_limit},
                                    {Term::simulation_limit, settings.simulation_limit}}) {
    if (count < no_limit) text += format(", %s = %d", words[term], count);
  }
  if (settings.noise > 0) text += format(", noise %g", settings.noise);
  for (const auto& [is_set, name] :
       {std::pair{settings.guard_objective, ", guarded objective"},
        {settings.differences == core::Differences::forward, ", forward differences"},
        {settings.differences == core::Differences::central, ", central differences"},
        {problem.pattern.is_given(), ", sparse"},
        {!problem.typical_sizes.empty(), ", typical sizes"},
        {settings.check_derivatives, ", derivative check"},
        {settings.warm_start, ", warm start"},
        {!settings.journal.empty(), ", journal"},
        {!settings.earlier_journal.empty(), ", earlier curvature"},
        {settings.sign_search, ", sign search"}}) {
    if (is_set) text += name;
  }
  log.paragraph(Detail::summary, text);
}

void log_call(Log& log, const core::Problem& problem, const core::Exchange& exchange, int number) {
  if (exchange.query == core::Query::iterate) return;
  const auto needed =
      linalg::length(exchange.need) - std::count(exchange.need.begin(), exchange.need.end(), 0);
  const Vocabulary words(problem);
  std::string text = format("        call %d: %s %d, %td needed, answer %d", number,
                            problem.language == core::Language::fortran77 ? "INDIC" : "query",
                            static_cast<int>(exchange.query), needed, exchange.answer);
  if (exchange.answer > 0 && includes_values(exchange.query) && exchange.need[core::objective] != 0) {
    text += format(", %s = %.12g", words.function_symbol(core::objective).c_str(),
                   exchange.values[core::objective]);
  }
  log.paragraph(Detail::everything, text);
  if (exchange.query == core::Query::gradients || linalg::length(exchange.x) > most_logged_variables) return;
  text = format("          %s =", words[Term::point]);
  for (const double entry : exchange.x) text += format(" %.17g", entry);
  log.paragraph(Detail::everything, text);
}

void log_verdict(Log& log, core::Language language, const core::Result& result) {
  const char* const lead = result.status == core::Status::bad_call ? ", bad call:" : ".";
  log.paragraph(Detail::summary, format("n4mcl: %s = %d%s %s", core::name_of(Term::mode, language),
                                        result.mode(), lead, result.message.c_str()));
}

void log_summary(Log& log, const core::Problem& problem, const core::Result& result) {
  const core::Counts& counts = result.counts;
  const bool is_evaluated = !std::isnan(result.violation);
  if (!std::isnan(result.values[core::objective]))
    log.line(Detail::summary, "  objective   %.12e", result.values[core::objective]);
  if (is_evaluated) {
    log.line(Detail::summary, "  violation   %.2e (%s)", result.violation,
             result.feasible ? "feasible" : "not feasible");
    log.line(Detail::summary, "  residual    %s",
             result.residual >= 0 ? format("%.2e", result.residual).c_str() : "not measured at X");
  }
  log.line(Detail::summary, "  iterations  %d", counts.iterations);
  log.line(Detail::summary, "  calls       %d (%d for values, %d for gradients)", counts.simulations,
           counts.value_calls, counts.gradient_calls);
  if (counts.replayed > 0)
    log.line(Detail::summary, "  replayed    %d of them, from the journal", counts.replayed);
  if (counts.pivots > 0) log.line(Detail::summary, "  pivots      %d", counts.pivots);
  if (is_evaluated) log_active_set(log, problem, result);
}

}  // namespace n4mcl::run
