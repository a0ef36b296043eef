// A run's journal: it answers the requests that were simulated before, and records the others.
//
// A run is a function of its answers. So one that is given the recorded answers retraces the recorded run,
// and no state of the method need be stored. If it asks for something new while recorded iterates are still
// ahead of it, it has left that path, and does better to restart from the last of them.
#pragma once

#include "core/exchange.hpp"
#include "run/journal/archive.hpp"

namespace n4mcl::run::journal {

class Journal {
 public:
  // Throws a Fault, and leaves the file as it was, if that is no journal of this problem or is not free.
  Journal(const core::Problem& problem, const core::Settings& settings);

  // Why nothing more can be recorded; empty as a rule.
  const std::string& failure() const { return failure_; }
  int simulations() const { return archive_.simulations(); }

  // Fills in the answer if it is on record.
  bool recall(core::Exchange& exchange);
  void record(core::Exchange& exchange);
  // The gradients are those by differences, if there are any.
  void note_iterate(const core::Sample& sample, const core::Gradients* gradients);

  bool has_iterates_ahead() const { return iterates_seen_ < archive_.iterates(); }
  void note_restart();
  // Where the run is to begin, if not at its own start; and the iterates that led there.
  const core::Vector& restart_point() const { return archive_.restart_point(); }
  core::History history();

 private:
  template <class Action>
  void attempt(const Action& action);

  const core::Problem& problem_;
  Archive archive_;
  std::string failure_;
  int iterates_seen_;
};

// The last iterates in the journal of a problem of the same sizes. Throws a Fault.
core::History read_history(const core::Problem& problem, const std::string& path);

}  // namespace n4mcl::run::journal
