#pragma once

#include "libcore/comm.hpp"
#include "libcore/fields.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// For each field, the largest gap so far between two solutions, and the largest size of the
/// second. Both lists are empty where a checkpoint of version 1.1 or before left them unknown.
struct FieldGaps {
  Numbers gaps{}, sizes{};

  /// No gap yet, and the sizes of the initial state.
  static FieldGaps at_start(const Problem& problem, FieldDistance& distance, ConstModes initial) {
    FieldGaps start{Numbers(problem.fields.size()), Numbers(problem.fields.size())};
    distance(initial, initial);
    distance.raise_by_field(start.gaps, start.sizes);
    return start;
  }

  /// The largest of all ranks. Collective.
  [[nodiscard]] FieldGaps of_all(const Comm& comm) const {
    FieldGaps all = *this;
    comm.max(all.gaps);
    comm.max(all.sizes);
    return all;
  }

  [[nodiscard]] double relative(std::size_t field) const {
    return field < gaps.size() && gaps[field] > 0 ? gaps[field] / sizes[field] : 0;
  }
  /// The field's size over that of the largest.
  [[nodiscard]] double share(std::size_t field) const { return sizes[field] / max_norm(sizes); }
  /// For two solutions that differ by rounding: in a field that is nothing else, they do not agree.
  [[nodiscard]] bool is_rounding(std::size_t field) const {
    return field < sizes.size() &&
           (sizes[field] == 0 || (share(field) < 1e-10 && relative(field) > 0.03));
  }

  static void keys(auto& s, auto& key) {
    key("gaps", s.gaps, "For each field.");
    key("sizes", s.sizes, "For each field.");
  }
};

}  // namespace apint
