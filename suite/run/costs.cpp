#include "suite/run/costs.hpp"

#include "libcore/fft_baseline.hpp"

namespace apint {
namespace {

constexpr double all_samples_seconds = 1;
constexpr int most_samples = 21;

/// While rank 0 samples, the others of the group wait.
Sampler on_root(const Comm& group, Sampler sampler) {
  return [&group, sampler = std::move(sampler)] {
    double seconds = 0;
    group.on_root([&] { seconds = sampler(); });
    return seconds;
  };
}

CostSamples take_samples(const Comm& group, ConstModes initial, const SolverInUse& fine,
                         const SolverInUse* coarse) {
  const FftBaseline baseline;
  std::vector<Sampler> samplers{on_root(group, sampler_of([&] { baseline(); }))};
  // Only the coarse solver of parareal, or the solver of a serial run, is ever shared.
  if (coarse == nullptr) {
    samplers.push_back(step_sampler(group, initial, fine));
  } else {
    Sampler fine_step;
    group.on_root([&] { fine_step = step_sampler(Comm::alone(), initial, fine); });
    samplers.push_back(on_root(group, std::move(fine_step)));
    samplers.emplace_back([coarse, step = step_sampler(group, initial, *coarse)] {
      return step() * coarse->steps_per_slice;
    });
  }
  std::vector<Samples> samples =
      time_in_turn(group, samplers, {1, most_samples, all_samples_seconds});
  samples.resize(3);
  return {samples[0], samples[1], samples[2]};
}

}  // namespace

CostSamples sample_costs(const Comm& comm, const Comm& group, ConstModes initial,
                         const SolverInUse& fine, const SolverInUse* coarse) {
  CostSamples samples;
  comm.together([&] {
    if (comm.rank() == group.rank()) samples = take_samples(group, initial, fine, coarse);
  });
  for (auto* list : {&samples.fft_baseline, &samples.fine_step, &samples.coarse_slice}) {
    list->resize(comm.from_root(list->size()));
    comm.broadcast(std::as_writable_bytes(std::span(*list)));
  }
  return samples;
}

}  // namespace apint
