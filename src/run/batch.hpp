// The requests that the caller holds at one time: the run's own, and the announced ones that will follow it.
//
// Their answers are kept until the run asks, one by one, as it would have without batches. That is why the
// two take the same steps, whatever the size of the batches and the order of the answers.
#pragma once

#include <deque>
#include <list>
#include <unordered_set>

#include "core/simulator.hpp"
#include "run/journal/journal.hpp"

namespace n4mcl::run {

class Batch {
 public:
  // The journal may be null.
  Batch(core::Simulator& simulator, const core::Settings& settings, journal::Journal* journal);

  enum class Source { none, batch, journal };
  // Answers the run's pending request, if that was simulated before.
  Source recall();
  // If not, it becomes the first of at most so many.
  void gather(int most);

  int size() const { return linalg::length(slots_); }
  core::Exchange& request(int index) { return *slots_[index].exchange; }
  bool is_delivered(int index) const { return slots_[index].is_delivered; }
  // Journals an answer, once.
  void deliver(int index);
  // Takes the answers that were not delivered. After a stop, one that was left unwritten is no answer.
  void close();
  bool was_stopped() const { return was_stopped_; }

 private:
  // A request as it was handed out: the simulator might overwrite its own copy.
  struct Question {
    core::Query query;
    core::Vector x;
    std::vector<int> need;
    bool precedes_objective = false;  // The guard asks for that next, if the inequalities hold.
  };

  struct Slot {
    core::Exchange* exchange;
    Question question;
    bool is_delivered = false;
  };

  struct Answer {
    Question question;
    core::Vector values;
    int answer;
    Source source;
  };

  Source find_answer(core::Exchange& exchange);
  int room(int most) const;
  core::Exchange& spare_exchange();
  bool pose_guarded_objective(core::Exchange& exchange);
  std::optional<bool> pose_announced(core::Exchange& exchange);
  bool is_new(const core::Exchange& exchange);
  void note_point(const core::Exchange& exchange, bool is_simulated_alone);

  core::Simulator& simulator_;
  const core::Problem& problem_;
  int simulation_limit_;
  journal::Journal* journal_;
  std::vector<Slot> slots_;
  std::deque<core::Exchange> spares_;
  std::list<Answer> ahead_;                  // Of the run.
  std::unordered_set<std::uint64_t> posed_;  // In this era of announcements, which may overlap.
  int era_ = 0;
  // The run's latest point, and whether the simulator itself has just computed all that is known there.
  core::Vector point_;
  bool is_point_fresh_ = false;
  bool was_stopped_ = false;
};

}  // namespace n4mcl::run
