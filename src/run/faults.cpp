#include "run/faults.hpp"

#include "core/log.hpp"
#include "core/vocabulary.hpp"

namespace n4mcl::run {
namespace {

using core::Failure;
using core::format;
using core::Language;
using core::Output;
using core::Problem;
using core::Term;
using core::Vocabulary;

// Where a Fortran 77 simulator writes a derivative.
std::string derivative_symbol(const core::Pattern& pattern, Output output) {
  const auto [function, variable] = output;
  if (function == core::objective) return format("G(%d)", variable + 1);
  if (!pattern.is_given()) return format("A(%d,%d)", variable + 1, function);
  const std::span<const int> row = pattern.row(function);
  const auto place = static_cast<int>(std::ranges::find(row, variable) - row.begin());
  return format("A(%d)", pattern.starts[function] - pattern.starts[1] + place + 1);
}

std::string output_name(const Problem& problem, Output output) {
  const Vocabulary words(problem);
  const bool is_value = output.variable < 0;
  std::string name = (is_value ? "the value of " : "the derivative of ") + words.function(output.function);
  if (!is_value) name += " in " + words.variable(output.variable);
  if (problem.language != Language::fortran77) return name;
  return (is_value ? words.function_symbol(output.function) : derivative_symbol(problem.pattern, output)) +
         ", " + name;
}

}  // namespace

std::string describe_failure(const Problem& problem, const Failure& failure) {
  const Vocabulary words(problem);
  switch (failure.cause) {
    case Failure::Cause::refusal:
      if (problem.language == Language::c || problem.language == Language::python)
        return "the simulator said that the point is undefined";
      return format("the simulator answered %s = %d", words[Term::answer], failure.answer);
    case Failure::Cause::not_finite:
      return "the simulator returned a NaN or an infinity for " + output_name(problem, failure.output);
    case Failure::Cause::unwritten:
      return "the simulator was asked for but never wrote " + output_name(problem, failure.output);
    case Failure::Cause::no_differences:
      break;
  }
  return format("no difference can be taken in %s, as %s", words.variable(failure.output.variable).c_str(),
                failure.output.function == core::objective ? "the guard leaves the objective no room"
                                                           : "the points on both sides are undefined");
}

std::string describe_gradient(const Problem& problem, const core::Discrepancy& wrong) {
  const Vocabulary words(problem);
  const auto [function, variable] = wrong.output;
  if (variable >= 0 && problem.pattern.omits(function, variable)) {
    return format("the pattern omits %s from %s, whose derivative in it is %.7g by differences",
                  words.variable(variable).c_str(), words.function(function).c_str(), wrong.implied);
  }
  std::string name = variable >= 0 ? output_name(problem, wrong.output)
                                   : "the slope of " + words.function(function) + " along a line through " +
                                         words[Term::point];
  if (variable >= 0 && problem.language == Language::fortran77) name += ',';
  return format("%s is %.7g from the simulator but %.7g by differences", name.c_str(), wrong.given + 0.0,
                wrong.implied + 0.0);  // Adding zero turns -0 into 0.
}

std::string describe_mark(const Problem& problem, const core::Discrepancy& belied) {
  const int function = belied.output.function;
  const std::string place = problem.language == Language::fortran77 ? format(" in NATURE(%d)", function) : "";
  return format("%s is marked linear%s but is not: it took the value %.12g where its gradient implies %.12g",
                Vocabulary(problem).function(function).c_str(), place.c_str(), belied.given, belied.implied);
}

}  // namespace n4mcl::run
