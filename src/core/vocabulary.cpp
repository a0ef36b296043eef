#include "core/vocabulary.hpp"

#include <array>

#include "core/log.hpp"

namespace n4mcl::core {
namespace {

struct Names {
  const char* fortran77;
  const char* c;
  const char* python = c;
  const char* fortran_module = c;
};

Names names_of(Term term) {
  switch (term) {
    case Term::variables:
      return {"N", "variables"};
    case Term::inequalities:
      return {"MI", "inequalities"};
    case Term::equalities:
      return {"ME", "equalities"};
    case Term::constraints:
      return {"M", "constraints"};
    case Term::start:
      return {"X", "start", "x0", "x"};
    case Term::point:
      return {"X", "x"};
    case Term::lower:
      return {"BINF", "lower", "bounds.lb"};
    case Term::upper:
      return {"BSUP", "upper", "bounds.ub"};
    case Term::linear:
      return {"NATURE", "linear"};
    case Term::multipliers:
      return {"DUAL", "multipliers"};
    case Term::objective_weight:
      return {"P0", "objective_weight"};
    case Term::tolerance:
      return {"EPS", "tolerance", "tol"};
    case Term::equality_tolerance:
      return {"EPSH", "equality_tolerance"};
    case Term::iteration_limit:
      return {"NITER", "iteration_limit", "maxiter"};
    case Term::simulation_limit:
      return {"NSIM", "simulation_limit", "maxfev"};
    case Term::time_limit:
      return {"DZ(1)", "time_limit"};
    case Term::unbounded_below:
      return {"DZ(2)", "unbounded_below"};
    case Term::noise:
      return {"DZ(3)", "noise"};
    case Term::most_cuts:
      return {"IZ(6)", "most_cuts"};
    case Term::verbosity:
      return {"IMP", "verbosity"};
    case Term::mode:
      return {"MODE", "mode"};
    case Term::answer:
      return {"INDIC", "answer", "undefined", "indic"};
    case Term::by_differences:
      return {"IZ(2) = 1", "the option differences to forward", "jac=None"};
    case Term::with_check:
      break;
  }
  return {"IZ(3) = 1", "The option check_derivatives"};
}

}  // namespace

const char* name_of(Term term, Language language) {
  const Names names = names_of(term);
  return std::array{names.c, names.fortran_module, names.python, names.fortran77}[static_cast<int>(language)];
}

int Vocabulary::origin() const {
  return problem_.language == Language::c || problem_.language == Language::python ? 0 : 1;
}

std::string Vocabulary::element(Term array, int index) const {
  return format(origin() == 0 ? "%s[%d]" : "%s(%d)", (*this)[array], index + origin());
}

std::string Vocabulary::variable(int index) const {
  if (origin() == 0 || !problem_.variable_names.empty()) return variable_symbol(index);
  return "variable " + variable_tag(index);
}

std::string Vocabulary::function(int index) const {
  if (!problem_.function_names.empty()) return problem_.function_names[index];
  return index == objective ? "the objective" : "constraint " + function_tag(index);
}

std::string Vocabulary::variable_symbol(int index) const {
  return problem_.variable_names.empty() ? element(Term::point, index) : problem_.variable_names[index];
}

std::string Vocabulary::function_symbol(int index) const {
  if (!problem_.function_names.empty()) return problem_.function_names[index];
  if (origin() == 0) return format("values[%d]", index);
  const bool is_old = problem_.language == Language::fortran77;
  return index == objective ? (is_old ? "F" : "f") : format(is_old ? "C(%d)" : "c(%d)", index);
}

std::string Vocabulary::variable_tag(int index) const {
  return problem_.variable_names.empty() ? format("%d", index + origin()) : problem_.variable_names[index];
}

std::string Vocabulary::function_tag(int index) const {
  return problem_.function_names.empty() ? format("%d", index) : problem_.function_names[index];
}

}  // namespace n4mcl::core
