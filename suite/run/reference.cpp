#include "suite/run/reference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "integrators/methods.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

constexpr double odeint_tolerance = 1e-13;
constexpr double odeint_check_tolerance = 1e-14;
/// The part of the interval on which the second tolerance is run.
constexpr double checked_share = 1.0 / 16;
/// ETDRK4 has converged once halving its step changes the solution by no more than this.
constexpr double halving_change = 1e-8;
constexpr int most_halvings = 11;

/// True if damping, not accuracy, would set Odeint's step.
bool has_stiff_damping(const Problem& problem) {
  return max_norm(problem.damping) >
         5 * std::max(max_norm(problem.frequencies) / problem.epsilon, 100.0);
}

/// Crosses gaps between stops, whose lengths vary, if only by rounding.
class GapCrosser {
 public:
  GapCrosser(const Problem& problem, SolverSpec spec, std::int64_t refinement)
      : solver_(problem, std::move(spec)), refinement_(refinement) {}

  void advance(Modes u, double gap) {
    if (gap == 0) return;
    if (gap != gap_)
      propagator_ = solver_.propagator(gap, refinement_ * steps_in(gap, solver_.spec().step));
    gap_ = gap;
    propagator_(u, 0);
  }

 private:
  Solver solver_;
  std::int64_t refinement_;
  double gap_ = 0;
  Propagator propagator_;
};

}  // namespace

Reference::Grid::Grid(const Bench& bench, std::size_t number, int slices, bool restore)
    : states(bench.comm, slices, bench.instance.problem.modes()),
      entry(bench.journal, fmt::format("reference/{}", number), states, restore) {}

Reference::Reference(const Bench& bench, std::size_t position)
    : bench_(bench), position_(position), is_stiff_(has_stiff_damping(bench.instance.problem)) {
  const Notes& notes = bench.journal.notes();
  const bool is_finished = position < notes.references.size();
  const bool is_begun = is_finished || notes.stage.reference;
  std::map<double, int> slices;
  for (const RunSpec& run : bench.descriptor.runs) {
    if (run.problem.get() != &bench.instance.spec) continue;
    slices[run.slice_length] = std::max(slices[run.slice_length], run.slices);
  }
  for (const auto& [length, count] : slices) {
    Grid& grid = grids_.try_emplace(length, bench, grids_.size(), count, is_begun).first->second;
    for (int n = 0; n < count; ++n) stops_.push_back({(n + 1) * length, &grid.states, n});
  }
  std::stable_sort(stops_.begin(), stops_.end(),
                   [](const Stop& a, const Stop& b) { return a.time < b.time; });
  const double stretch = stops_.back().time * (is_stiff_ ? 1 : checked_share);
  checked_until_ = std::partition_point(stops_.begin(), stops_.end(), [&](const Stop& s) {
                     return s.time < stretch;
                   })->time;

  if (!is_finished) compute();
  const ReferenceSummary& entry = notes.references.at(position);
  accuracy_ = entry.accuracy.value_or(std::numeric_limits<double>::infinity());
  const double lost = entry.diverged_at.value_or(std::numeric_limits<double>::infinity());
  stops_reached_ = std::partition_point(stops_.begin(), stops_.end(),
                                        [&](const Stop& s) { return s.time < lost; }) -
                   stops_.begin();
}

void Reference::compute() {
  std::optional<ReferenceStage> saved = bench_.journal.notes().stage.reference;
  halvings_ = std::clamp(saved ? saved->halvings : 0, 0, most_halvings);
  while (!integrate(saved)) saved.reset();
  bench_.journal.notes().stage = {};
  bench_.journal.pause(true);
}

/// Before any halving. It resolves the waves that live for several periods: two steps that both
/// missed those could agree and be wrong.
double Reference::step() const {
  const Problem& problem = bench_.instance.problem;
  double rate = 100;
  for (std::size_t j = 0; j < problem.modes(); ++j) {
    const Complex a = eigenvalue(problem, j);
    if (std::abs(a.imag()) > -10 * a.real()) rate = std::max(rate, std::abs(a.imag()));
  }
  return std::min(2 / rate, stops_.back().time / 4);
}

/// One pass beside a second solution that checks it. False if the step must be halved further.
bool Reference::integrate(const std::optional<ReferenceStage>& saved) {
  const Comm& comm = bench_.comm;
  Instance& instance = bench_.instance;
  bench_.progress.start(
      fmt::format("{}: reference solution{}", bench_.descriptor.name,
                  is_stiff_ ? fmt::format(", step halved {} times", halvings_ + 1) : ""));
  const auto crosser = [&](double tolerance, int halvings) {
    return is_stiff_
               ? GapCrosser(instance.problem, {etdrk4_method(), step()},
                            std::int64_t{1} << halvings)
               : GapCrosser(instance.problem, {odeint_method(), stops_.back().time, tolerance}, 1);
  };
  std::optional<GapCrosser> main, second;
  comm.on_root([&] {
    main = crosser(odeint_tolerance, halvings_ + 1);
    second = crosser(odeint_check_tolerance, halvings_);
  });
  SavedMarch solution(bench_.journal, saved ? saved->solution : std::nullopt, "reference/solution",
                      instance.initial);
  SavedMarch check(bench_.journal, saved ? saved->check : std::nullopt, "reference/check",
                   instance.initial);
  double difference = saved ? saved->difference.value_or(HUGE_VAL) : 0;

  // The first stop whose difference is too large decides, wherever the ranks happen to pause.
  const auto is_too_coarse = [&] {
    return is_stiff_ && halvings_ < most_halvings && !(difference <= halving_change);
  };
  March plan{.slices = static_cast<int>(stops_.size()), .bound = instance.bound};
  if (comm.is_root()) {
    plan.advance = [&](Modes u, int j) {
      const double gap = stops_[j].time - (j == 0 ? 0 : stops_[j - 1].time);
      if (is_too_coarse()) return;
      main->advance(u, gap);
      if (stops_[j].time > checked_until_) return;
      second->advance(check.state.u, gap);
      if (is_stiff_ || is_bounded(u, instance.bound))
        difference = worse(difference, instance.distance(check.state.u, u));
    };
  }
  plan.holder = [&](int j) { return owner_of(stops_[j].slice, comm.size()); };
  plan.deliver = [&](int j, ConstModes u) {
    std::copy(u.begin(), u.end(), (*stops_[j].states)[stops_[j].slice].begin());
  };
  plan.pause = [&] {
    difference = comm.from_root(difference);
    if (is_too_coarse()) return false;
    bench_.progress.update(stops_[std::max(0, solution.state.done - 1)].time / stops_.back().time);
    bench_.journal.pause(false, [&] {
      bench_.journal.notes().stage = {
          .reference = ReferenceStage{halvings_, difference, solution.refresh(), check.refresh()}};
    });
    return true;
  };
  march(comm, plan, solution.state);
  if (is_too_coarse()) {
    // Fourth order tells how many halvings are needed at least.
    const double needed =
        std::isfinite(difference) ? std::log2(difference / halving_change) / 4 : 1;
    halvings_ = std::min(most_halvings, halvings_ + std::clamp(static_cast<int>(needed), 1, 3));
    return false;
  }
  stops_reached_ = solution.state.done;
  bench_.journal.notes().references.push_back(summary(difference, solution.state.seconds));
  return true;
}

ReferenceSummary Reference::summary(double difference, double seconds) {
  // Errors of phase can grow as t², so that is how the difference on the stretch is carried on.
  const double duration = stops_.back().time;
  const double accuracy = std::max(difference * std::pow(duration / checked_until_, 2), 1e-14);
  return {.method = is_stiff_ ? "etdrk4" : "odeint",
          .tolerance = is_stiff_ ? Number() : odeint_tolerance,
          .step = is_stiff_ ? std::ldexp(step(), -halvings_ - 1) : Number(),
          .epsilon = bench_.instance.spec.epsilon(),
          .duration = duration,
          .status = diverged_at() ? Status::diverged : Status::ok,
          .diverged_at = diverged_at(),
          .accuracy = if_finite(accuracy),
          .checked_until = checked_until_,
          .wall = seconds};
}

std::optional<double> Reference::diverged_at() const {
  return stops_reached_ < stops_.size() ? std::optional(stops_[stops_reached_].time) : std::nullopt;
}

double Reference::error(double slice_length, int slice, ConstModes u) const {
  if (diverged_at() && (slice + 1) * slice_length >= *diverged_at())
    return std::numeric_limits<double>::quiet_NaN();
  return bench_.instance.distance(u, grids_.at(slice_length).states[slice]);
}

}  // namespace apint
