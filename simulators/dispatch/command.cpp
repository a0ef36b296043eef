#include "dispatch/command.hpp"

#include <charconv>
#include <stdexcept>

#include "dispatch/json_report.hpp"
#include "dispatch/matpower/case_file.hpp"
#include "dispatch/text_report.hpp"

namespace n4mcl::dispatch {
namespace {

enum ExitStatus { success = 0, unfinished = 1, refused = 2, infeasible = 3 };

constexpr const char* help = R"(Usage: n4mcl-dispatch [OPTION...] CASE.m
Finds the cheapest AC dispatch of a MATPOWER case (format version 2), and prints its cost,
each generator's output, the binding limits and the price at each bus.

  --json              print one JSON object in place of the iterations and the report
  --quiet             leave out the line per iteration
  --max-iterations N  stop after N iterations (default: 1000)
  --time-limit S      stop after S seconds (default: none)
  --help              print this text

Exit status:
  0  a locally optimal dispatch was found
  1  the run ended early, as on Ctrl-C; the best point so far is printed
  2  the command line or the case file was refused, or the output could not be written
  3  no feasible dispatch was found; the least violation is printed
)";

struct Request {
  std::optional<std::string> path;
  Controls controls;
  bool json = false;
  bool quiet = false;
  bool wants_help = false;
};

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class Number>
Number positive(const std::string& option, const std::string& word) {
  Number value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc() && end == word.data() + word.size() && value > 0) return value;
  throw UsageError(option + " takes a positive " + (std::is_integral_v<Number> ? "whole " : "") +
                   "number, not '" + word + "'");
}

Request parse(const std::vector<std::string>& arguments) {
  Request request;
  for (auto next = arguments.begin(); next != arguments.end();) {
    const std::string& word = *next++;
    const size_t equals = word.find('=');
    const std::string option = word.substr(0, equals);
    const auto value = [&] {
      if (equals != std::string::npos) return word.substr(equals + 1);
      return next != arguments.end() ? *next++ : std::string();
    };
    if (word == "--help" || word == "-h") {
      request.wants_help = true;
    } else if (word == "--json") {
      request.json = true;
    } else if (word == "--quiet") {
      request.quiet = true;
    } else if (option == "--max-iterations") {
      request.controls.iteration_limit = positive<int>(option, value());
    } else if (option == "--time-limit") {
      request.controls.time_limit = positive<double>(option, value());
    } else if (word.starts_with('-')) {
      throw UsageError("unknown option '" + word + "'");
    } else if (request.path) {
      throw UsageError("one case file at a time: '" + word + "' is a second");
    } else {
      request.path = word;
    }
  }
  if (!request.path && !request.wants_help) throw UsageError("no case file given");
  return request;
}

ExitStatus solve_and_report(const Network& network, Request request, std::ostream& out) {
  const bool shows_iterations = !request.json && !request.quiet;
  if (shows_iterations) {
    write_heading(out, network);
    request.controls.watch = [&out](const Progress& progress) { write_progress(out, progress); };
  }
  const Outcome outcome = solve(network, request.controls);
  if (shows_iterations) out << '\n';
  if (request.json) {
    write_json(out, outcome);
  } else {
    write_report(out, outcome);
  }
  if (outcome.verdict == Verdict::optimal) return success;
  return outcome.verdict == Verdict::infeasible ? infeasible : unfinished;
}

ExitStatus serve(const Request& request, std::ostream& out, std::ostream& errors) {
  if (request.wants_help) {
    out << help;
    return success;
  }
  try {
    return solve_and_report(read_case_file(*request.path), request, out);
  } catch (const CaseError& error) {
    errors << *request.path;
    if (error.line() != CaseError::whole_file) errors << ':' << error.line();
    errors << ": " << error.what() << '\n';
    if (request.json) write_json(out, error);
    return refused;
  }
}

}  // namespace

int run_command(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors,
                const std::function<bool()>& interrupted) {
  try {
    Request request = parse(arguments);
    request.controls.interrupted = interrupted;
    const ExitStatus status = serve(request, out, errors);
    if (out.flush()) return status;
    errors << "n4mcl-dispatch: the output could not be written\n";
  } catch (const UsageError& error) {
    errors << "n4mcl-dispatch: " << error.what() << "; see --help\n";
  } catch (const std::bad_alloc&) {
    errors << "n4mcl-dispatch: there is not enough memory for this case\n";
  }
  return refused;
}

}  // namespace n4mcl::dispatch
