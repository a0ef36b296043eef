#include "run/journal/journal.hpp"

#include "core/log.hpp"
#include "core/vocabulary.hpp"
#include "run/journal/answers.hpp"

namespace n4mcl::run::journal {
namespace {

using core::format;
using core::Term;
using Kind = Record::Kind;

void check_sizes(const core::Problem& problem, const Header& header) {
  if (header.variables == problem.variables && header.inequalities == problem.inequalities &&
      header.equalities == problem.equalities)
    return;
  throw Fault{format(
      "is of another problem: it has %d variables, %d inequalities and %d equalities, not %d, %d and %d",
      header.variables, header.inequalities, header.equalities, problem.variables, problem.inequalities,
      problem.equalities)};
}

void check_bounds(const core::Problem& problem, Term side, core::ConstSpan recorded, core::ConstSpan bounds) {
  const auto variable = static_cast<int>(std::ranges::mismatch(recorded, bounds).in1 - recorded.begin());
  if (variable == problem.variables) return;
  const core::Vocabulary words(problem);
  const std::string name =
      problem.variable_names.empty()
          ? words.element(side, variable)
          : (side == Term::lower ? "the lower bound of " : "the upper bound of ") + words.variable(variable);
  throw Fault{format("is of another problem: there %s is %.17g, not %.17g", name.c_str(), recorded[variable],
                     bounds[variable])};
}

// Only where both have names.
void check_names(const std::vector<std::string>& recorded, const std::vector<std::string>& names) {
  const auto [theirs, ours] = std::ranges::mismatch(recorded, names);
  if (theirs != recorded.end() && ours != names.end())
    throw Fault{format("is of another problem: it has '%.200s' in place of '%.200s'", theirs->c_str(),
                       ours->c_str())};
}

}  // namespace

Journal::Journal(const core::Problem& problem, const core::Settings& settings)
    : problem_(problem),
      archive_(settings.journal, File::Access::append),
      iterates_seen_(archive_.iterates_before_restart()) {
  if (const Header* const header = archive_.header()) {
    if (header->label != settings.label) {
      throw Fault{format("is of another problem: its label is '%.200s', not '%.200s'", header->label.c_str(),
                         settings.label.c_str())};
    }
    check_sizes(problem, *header);
    check_names(header->variable_names, problem.variable_names);
    check_names(header->function_names, problem.function_names);
    check_bounds(problem, Term::lower, header->lower, problem.lower);
    check_bounds(problem, Term::upper, header->upper, problem.upper);
  }
  const std::string header = write_header(problem, settings.label);
  archive_.check_beginning(header);
  attempt([&] { archive_.prepare_to_append(header); });
}

template <class Action>
void Journal::attempt(const Action& action) {
  if (!failure_.empty()) return;
  try {
    action();
  } catch (Fault& fault) {
    failure_ = std::move(fault.words);
  }
}

bool Journal::recall(core::Exchange& exchange) {
  bool is_found = false;
  attempt([&] { is_found = answer_from(archive_.find(kind_of(exchange), exchange.x), exchange); });
  return is_found;
}

// A start that cannot be evaluated ends the run, and will be tried again once the simulator is mended.
void Journal::record(core::Exchange& exchange) {
  const Record record = record_of(exchange);
  if (exchange.x != problem_.start || record.is_defined()) attempt([&] { archive_.append(record); });
}

void Journal::note_iterate(const core::Sample& sample, const core::Gradients* gradients) {
  if (iterates_seen_++ < archive_.iterates()) return;
  Record record{.kind = Kind::iterate,
                .need = {sample.known.begin(), sample.known.end()},
                .values = sample.values,
                .x = sample.x};
  if (!sample.has_objective()) record.values[core::objective] = core::poison;
  if (gradients != nullptr) record.gradients = *gradients;
  attempt([&] { archive_.append(record); });
}

void Journal::note_restart() {
  iterates_seen_ = archive_.iterates();
  attempt([this] {
    Record record = archive_.iterate(archive_.iterates() - 1);
    record.kind = Kind::restart;
    record.gradients.clear();
    archive_.append(record);
  });
}

core::History Journal::history() {
  core::History history;
  attempt([&] { history = archive_.history(problem_, archive_.iterates_before_restart()); });
  return history;
}

core::History read_history(const core::Problem& problem, const std::string& path) {
  const Archive archive(path, File::Access::read);
  if (archive.header() == nullptr) throw Fault{"is empty"};
  check_sizes(problem, *archive.header());
  return archive.history(problem, archive.iterates());
}

}  // namespace n4mcl::run::journal
