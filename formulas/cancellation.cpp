#include "formulas/cancellation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <set>
#include <utility>

#include "formulas/building.hpp"
#include "libcore/fields.hpp"

namespace apint::formulas {
namespace {

/// Linear terms cancel if they answer so much more to a change in a field than the whole term does.
constexpr double cancelling_ratio = 30;
/// A field that cancels them by this ratio from the first step to the last lies at the offset
/// throughout.
constexpr double lasting_ratio = 300;
/// They do harm if, for as long as they cancel, they would change the field by so many times its
/// own range. A single offset costs no digits, and cancels on the way to many an equilibrium.
constexpr double harmful_change = 3, harmful_change_by_one_offset = 200;
/// A change that is small beside the largest field, but not lost in its rounding.
constexpr double seed = 1e-3;
constexpr std::size_t most_snapshots = 32;

class Judge {
 public:
  Judge(const Analysis& analysis, const Expansion& expansion, double range)
      : fields_(analysis.fields.size()),
        field_(expansion.field),
        range_(range),
        whole_(analysis, {expansion.term}),
        linear_(analysis, expansion.linear) {
    for (const Term& term : expansion.linear)
      sources_.insert(analysis.algebra.atom(term.atom).index);
  }

  /// The fastest rate of a linear term that cancels here, or 0. The mean of each field and the
  /// rest of it are tried apart, since derivatives see only the rest.
  double cancelling_rate(const Snapshot& snapshot, double ratio) {
    const std::size_t points = snapshot.fields.size() / fields_;
    const std::vector<double> value = whole_(snapshot.time, snapshot.fields);
    double rate = 0;
    for (const std::size_t source : sources_) {
      const auto field = std::span(snapshot.fields).subspan(source * points, points);
      const double mean =
          std::accumulate(field.begin(), field.end(), 0.0) / static_cast<double>(points);
      // Rounding will move a field that is still 0, and its own term would amplify that.
      const bool is_seeded = source == field_ && max_norm(field) == 0;
      for (const bool takes_mean : {true, false}) {
        std::vector<double> change(snapshot.fields.size());
        for (std::size_t j = 0; j < points; ++j) {
          change[source * points + j] = takes_mean ? mean : field[j] - mean;
        }
        if (is_seeded) change[source * points] = seed * max_norm(snapshot.fields);
        const double linear = max_norm(linear_(snapshot.time, change));
        if (!(linear > ratio * response(snapshot, value, change))) continue;
        const double own = source == field_ ? max_norm(change) : range_;
        rate = std::max(rate, linear / (is_seeded ? own : std::min(range_, own)));
      }
    }
    return rate;
  }

 private:
  /// The size of the whole term's derivative in the direction `change`.
  double response(const Snapshot& snapshot, std::vector<double> value, std::vector<double> change) {
    constexpr double share = 1e-7;
    for (std::size_t j = 0; j < change.size(); ++j)
      change[j] = snapshot.fields[j] + share * change[j];
    const std::vector<double>& changed = whole_(snapshot.time, change);
    for (std::size_t j = 0; j < value.size(); ++j) value[j] -= changed[j];
    return max_norm(value) / share;
  }

  std::size_t fields_, field_;
  double range_;
  GridFormula whole_, linear_;
  std::set<std::size_t> sources_;
};

/// The most that cancelling terms would add to the field in one stretch of time. What holds for the
/// whole second half of the path is taken to last.
double cancelled_change(Judge& judge, std::span<const Snapshot> path, double duration) {
  const std::size_t count = std::min(path.size(), most_snapshots);
  double most = 0;
  double change = 0;
  double rate = 0;
  double time = 0;
  std::size_t stretch = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const Snapshot& snapshot = path[j * (path.size() - 1) / std::max<std::size_t>(count - 1, 1)];
    const double before = std::exchange(rate, judge.cancelling_rate(snapshot, cancelling_ratio));
    change = rate > 0 ? change + std::min(before, rate) * (snapshot.time - time) : 0;
    stretch = rate > 0 ? stretch + 1 : 0;
    time = snapshot.time;
    most = std::max(most, change);
  }
  return std::max(most, 2 * stretch >= count ? change + rate * (duration - time) : 0);
}

/// Over all points and times, and at least the field's rounding.
double range_of(std::span<const Snapshot> path, std::size_t field, std::size_t fields) {
  const std::size_t points = path[0].fields.size() / fields;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const Snapshot& snapshot : path) {
    for (const double value : std::span(snapshot.fields).subspan(field * points, points)) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  return std::max({most - least, std::numeric_limits<double>::epsilon() * std::abs(most),
                   std::numeric_limits<double>::min()});
}

}  // namespace

std::vector<bool> cancelling_expansions(const Analysis& analysis, std::span<const Snapshot> path,
                                        double duration) {
  std::vector<bool> cancels;
  for (const Expansion& expansion : analysis.terms.expansions) {
    Judge judge(analysis, expansion, range_of(path, expansion.field, analysis.fields.size()));
    const bool is_lasting =
        judge.cancelling_rate(path[path.size() > 1 ? 1 : 0], lasting_ratio) > 0 &&
        judge.cancelling_rate(path.back(), lasting_ratio) > 0;
    const double harmful =
        expansion.has_several_offsets || is_lasting ? harmful_change : harmful_change_by_one_offset;
    cancels.push_back(cancelled_change(judge, path, duration) > harmful);
  }
  return cancels;
}

}  // namespace apint::formulas
