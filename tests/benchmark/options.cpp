#include "options.hpp"

#include <algorithm>

#include "problems/text.hpp"

namespace n4mcl::benchmark {

const char* const usage = R"(Usage: n4mcl-benchmark [OPTION]... [SET]...
Compares n4mcl's two methods with NLopt's SLSQP and COBYLA, and Ipopt.

A SET is one of these; the default is thesis.
  thesis, thesis:a1_05        the 24 problems of the thesis, or one of them
  beam:N, chain:N, balls:N    a family's problem in N variables, N even
  PATH                        a problem file, or a folder of .txt problem files
  CASE.m                      the optimal power flow of a MATPOWER case

Options:
  --solvers LIST   some of curved,linearised,slsqp,ipopt,cobyla (default: all that suit)
  --values-only    give no gradients; SLSQP and Ipopt get forward differences
  --noise SHARE    make each value err by up to this share of it, or of 1 if that is more
  --rows           a row for every run, not only for n4mcl's shortfalls
  --profile FILE   draw performance profiles over all the sets, as SVG
  --perturb        instead, run from five perturbations of each start
  --warm           instead, compare a warm and a cold start after a 1% change of the data
  --iterates FILE  instead, draw n4mcl's iterates on one problem in two variables, as SVG
  --workers N      instead, time a simulator that sleeps, by differences, on N threads and on one
  --seed N         for --perturb and --warm (default: 1)
  --seconds N      end a run after N seconds (default: 120)
  --help           show this text

Exit status: 0; 1 if one of n4mcl's methods commits a breach; 2 for bad input or another error.
)";

namespace {

std::vector<Solver> solvers_in(std::string_view list) {
  std::vector<Solver> solvers;
  for (std::size_t begin = 0; begin <= list.size();) {
    const std::string_view name = list.substr(begin, list.find(',', begin) - begin);
    const auto is_named = [&](const Solver& solver) { return solver.name == name; };
    const auto* found = std::find_if(std::begin(all_solvers), std::end(all_solvers), is_named);
    if (found == std::end(all_solvers)) {
      throw InputError("no solver is named " + excerpt(name) +
                       "; choose from curved, linearised, slsqp, ipopt and cobyla");
    }
    if (std::none_of(solvers.begin(), solvers.end(), is_named)) solvers.push_back(*found);
    begin += name.size() + 1;
  }
  return solvers;
}

int integer_for(std::string_view option, std::string_view word, int least) {
  const auto number = parse_number<int>(word);
  if (!number || *number < least) {
    throw InputError(std::string(option) + " takes a whole number from " + std::to_string(least) +
                     " up, not " + excerpt(word));
  }
  return *number;
}

double noise_in(std::string_view word) {
  const auto share = parse_number<double>(word);
  if (!share || !(*share >= 0 && *share < 1))
    throw InputError("--noise takes a share from 0 to below 1, not " + excerpt(word));
  return *share;
}

// COBYLA would throw gradients away.
std::vector<Solver> solvers_that_suit(const Options& options) {
  std::vector<Solver> solvers(std::begin(all_solvers), std::end(all_solvers));
  std::erase_if(solvers,
                [&](const Solver& solver) { return solver.kind == Solver::cobyla && options.has_gradients; });
  return solvers;
}

void choose(Study study, Options& options) {
  if (options.study != Study::comparison && options.study != study) {
    throw InputError("choose only one of --perturb, --warm, --iterates and --workers");
  }
  options.study = study;
}

}  // namespace

Options parse_options(const std::vector<std::string_view>& words) {
  Options options;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string_view word = words[k];
    const auto value = [&] {
      if (++k == words.size() || words[k].empty() || words[k].starts_with("--")) {
        throw InputError(std::string(word) + " needs a value");
      }
      return words[k];
    };
    if (word == "--solvers") {
      options.solvers = solvers_in(value());
    } else if (word == "--values-only") {
      options.has_gradients = false;
    } else if (word == "--noise") {
      options.noise = noise_in(value());
    } else if (word == "--rows") {
      options.shows_all_rows = true;
    } else if (word == "--profile") {
      options.profile_path = value();
    } else if (word == "--perturb") {
      choose(Study::perturbed_starts, options);
    } else if (word == "--warm") {
      choose(Study::warm_start, options);
    } else if (word == "--iterates") {
      choose(Study::iterates, options);
      options.iterates_path = value();
    } else if (word == "--workers") {
      choose(Study::workers, options);
      options.workers = integer_for(word, value(), 1);
    } else if (word == "--seed") {
      options.seed = integer_for(word, value(), 0);
    } else if (word == "--seconds") {
      options.seconds = integer_for(word, value(), 1);
    } else if (word == "--help" || word == "-h") {
      options.wants_help = true;
    } else if (word.starts_with('-')) {
      throw InputError("unknown option " + excerpt(word) + "; try --help");
    } else {
      options.sets.emplace_back(word);
    }
  }
  if (!options.profile_path.empty() && options.study != Study::comparison) {
    throw InputError("--profile cannot go with --perturb, --warm, --iterates or --workers");
  }
  if (options.solvers.empty()) options.solvers = solvers_that_suit(options);
  if (options.sets.empty()) options.sets = {"thesis"};
  return options;
}

}  // namespace n4mcl::benchmark
