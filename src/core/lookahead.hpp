// Points that a run is about to ask for, whatever the answers before them. Announcing them changes nothing in
// the run, which still asks for one at a time: it only lets them be simulated side by side (see
// run/batch.hpp).
#pragma once

#include <optional>

#include "core/sample.hpp"

namespace n4mcl::core {

class Announcement;

struct Lookahead {
  bool is_wanted = false;             // The caller takes batches.
  Announcement* innermost = nullptr;  // Its points are the first to be asked for.
  int era = 0;                        // Rises whenever the last announcement has lapsed.
};

// It stands for as long as it lives.
class Announcement {
 public:
  struct Need {
    FunctionRange functions;
    std::span<const char>
        spared;  // Empty, or nonzero for each function that will not be asked for after all.
  };

  // Points are kept as their differences from `base`. Both spans must outlive this.
  Announcement(Lookahead& lookahead, ConstSpan base, std::span<const char> spared = {});
  Announcement(const Announcement&) = delete;
  Announcement& operator=(const Announcement&) = delete;
  ~Announcement();

  // If not, there is no need to work the points out.
  bool is_wanted() const { return lookahead_.is_wanted; }
  // In the order in which they will be evaluated.
  void add(ConstSpan x, FunctionRange functions);

  // Writes the next point, of this announcement or else of those around it, and returns what is needed there.
  std::optional<Need> take(Span x);

 private:
  Lookahead& lookahead_;
  Announcement* outer_;
  ConstSpan base_;
  std::span<const char> spared_;
  linalg::SparseRows moved_;  // A row a point.
  std::vector<FunctionRange> functions_;
  int taken_ = 0;
};

}  // namespace n4mcl::core
