#include "core/lookahead.hpp"

#include <utility>

namespace n4mcl::core {

Announcement::Announcement(Lookahead& lookahead, ConstSpan base, std::span<const char> spared)
    : lookahead_(lookahead), outer_(std::exchange(lookahead.innermost, this)), base_(base), spared_(spared) {}

Announcement::~Announcement() {
  lookahead_.innermost = outer_;
  if (outer_ == nullptr) ++lookahead_.era;
}

void Announcement::add(ConstSpan x, FunctionRange functions) {
  if (!is_wanted() || !linalg::all_finite(x)) return;
  for (int variable = 0; variable < linalg::length(x); ++variable) {
    const bool is_same =
        x[variable] == base_[variable] && std::signbit(x[variable]) == std::signbit(base_[variable]);
    if (!is_same) moved_.push(variable, x[variable]);
  }
  moved_.end_row();
  functions_.push_back(functions);
}

std::optional<Announcement::Need> Announcement::take(Span x) {
  if (taken_ == moved_.rows()) return outer_ != nullptr ? outer_->take(x) : std::nullopt;
  linalg::copy(base_, x);
  const linalg::SparseRow moved = moved_[taken_];
  for (int k = 0; k < moved.size(); ++k) x[moved.indices[k]] = moved.values[k];
  return Need{functions_[taken_++], spared_};
}

}  // namespace n4mcl::core
