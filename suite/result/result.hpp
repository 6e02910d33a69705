#pragma once

/// What `apint run` finds. A field is declared here and nowhere else; keys.hpp says how.

#include <array>
#include <variant>

#include "apint/parareal.hpp"
#include "suite/result/keys.hpp"

namespace apint {

enum class AverageBy { quadrature, triads };

/// The words for an enumeration, in its order.
constexpr std::array<std::string_view, 3> words_for(Status /*any*/) {
  return {"ok", "not_converged", "diverged"};
}
constexpr std::array<std::string_view, 2> words_for(AverageBy /*any*/) {
  return {"quadrature", "triads"};
}
constexpr std::string_view word_for(auto value) {
  return words_for(value).at(static_cast<std::size_t>(value));
}

struct Provenance {
  std::string version{};
  std::optional<std::string> commit{};
  std::string compiler{}, flags{};
  Named<std::string> libraries{};
  std::string cpu{}, machine{}, date{};
  Count cores{}, ranks{};
  bool resumed = false;
  std::string cpu_model{};

  static void keys(auto& s, auto& key) {
    key("version", s.version, "Of apint.");
    key("commit", s.commit, "Of its source.");
    key("compiler", s.compiler, "Name and version.");
    key("flags", s.flags, "Of the compiler.");
    key("libraries", s.libraries, "Versions, by name.");
    key("cpu", s.cpu, "The processor.");
    key("cores", s.cores, "Those that the ranks of the first node may use.");
    key("machine", s.machine, "A checksum that tells kinds of machine apart.");
    key("ranks", s.ranks, "MPI ranks.");
    key("date", s.date, "In UTC.");
    key("resumed", s.resumed, "Some of the work came from a checkpoint.");
    key("cpu_model", s.cpu_model, "Its family, model and widest vectors.", Form::if_set);
  }
};

struct ReferenceSummary {
  std::string method{};
  Number tolerance{}, step{}, epsilon{}, duration{};
  Status status = Status::ok;
  Number diverged_at{}, accuracy{}, checked_until{}, wall{};

  static void keys(auto& s, auto& key) {
    key("method", s.method, "odeint, or etdrk4 for stiff damping.");
    key("tolerance", s.tolerance, "Of odeint.");
    key("step", s.step, "Of etdrk4.");
    key("epsilon", s.epsilon, "ε.");
    key("duration", s.duration, "Of the problem's longest run.");
    key("status", s.status, "Errors past a blow-up are null.");
    key("diverged_at", s.diverged_at, "The time of the blow-up.");
    key("accuracy", s.accuracy, "Its estimated error.");
    key("checked_until", s.checked_until, "How far a second solution checked it.");
    key("timing.wall", s.wall, "Seconds to compute it.");
  }
};

struct Divergence {
  std::optional<int> iteration{};
  int slice = 0;
  double time = 0;

  static void keys(auto& s, auto& key) {
    key("iteration", s.iteration, "null in a serial run.");
    key("slice", s.slice, "Counted from 0.");
    key("time", s.time, "Of that slice's end.");
  }
};

struct Iterate {
  int iteration = 0;
  Number error_vs_fine{}, error_vs_reference{};
  bool below_reference_accuracy = false;
  Number update{};

  static void keys(auto& s, auto& key) {
    key("iteration", s.iteration, "k.");
    key("error_vs_fine", s.error_vs_fine, "Against the serial fine solution.");
    key("error_vs_reference", s.error_vs_reference, "Against the reference.");
    key("below_reference_accuracy", s.below_reference_accuracy, "The reference cannot tell it.");
    key("update", s.update, "The distance from the iterate before.");
  }
};

struct AverageSummary {
  AverageBy evaluation = AverageBy::quadrature;
  Count evaluations{}, terms{}, terms_total{}, samples{};
  Number alias_free_samples{};

  static void keys(auto& s, auto& key) {
    key("evaluation", s.evaluation, "The one used.");
    key("evaluations", s.evaluations, "Of the average.");
    key("terms", s.terms, "Triads kept.");
    key("terms_total", s.terms_total, "All triads.");
    key("samples", s.samples, "Of the quadrature.");
    key("alias_free_samples", s.alias_free_samples, "With fewer the fastest oscillations alias.");
  }
};

struct GradeSummary {
  Number steps_per_slice{}, tolerance{};
  Count solves{};

  static void keys(auto& s, auto& key) {
    key("steps_per_slice", s.steps_per_slice, "A mean, where it varies.", Form::count);
    key("tolerance", s.tolerance, "If adaptive.");
    key("solves", s.solves, "Slices advanced.");
  }
};

struct SolverSummary {
  static constexpr std::string_view title = "solver";
  std::string method{};
  bool adaptive = false;
  Number steps_per_slice{}, step{};
  Count solves{};
  std::optional<AverageSummary> averaging{};
  std::vector<GradeSummary> grades{};
  Count lanes{};

  static void keys(auto& s, auto& key) {
    key("method", s.method, "The integrator.");
    key("adaptive", s.adaptive, "It chooses its own steps.");
    key("steps_per_slice", s.steps_per_slice, "A mean, where it varies.", Form::count);
    key("step", s.step, "A mean, where it varies.");
    key("solves", s.solves, "Slices advanced.");
    key("averaging", s.averaging, "null without an average.");
    key("grades", s.grades, "Of a graded solver, from iteration 1. The last holds on.",
        Form::if_set);
    key("lanes", s.lanes, "Slices solved at once, if lanes were asked for.", Form::if_set);
  }
};

struct Speedups {
  Number net{}, net_model{};
  Number paper_model{}, measured_cost_model{}, pipelined_model{};
  Number measured{}, measured_with_setup{}, predicted{};
  Number pipelined_vs_best_serial{}, measured_vs_best_serial{};

  static void keys(auto& s, auto& key) {
    key("net", s.net, "Measured: the median over timing.repeats of best_serial over parareal.");
    key("net_model", s.net_model, "Modelled: the same on net_model_ranks ranks, with messages.");
    key("paper_model", s.paper_model, "Modelled: a rank per slice, a coarse slice as a fine step.");
    key("measured_cost_model", s.measured_cost_model, "Modelled: the same with measured costs.");
    key("pipelined_model", s.pipelined_model, "Modelled: the same with overlapped sweeps.");
    key("measured", s.measured, "Measured on the ranks used.");
    key("measured_with_setup", s.measured_with_setup, "The same, counting the set-up.");
    key("predicted", s.predicted, "Modelled for the ranks used.");
    key("pipelined_vs_best_serial", s.pipelined_vs_best_serial, "Over timing.best_serial.");
    key("measured_vs_best_serial", s.measured_vs_best_serial, "Over timing.best_serial.");
  }
};

/// Seconds, as samples or as their medians.
template <class T>
struct Costs {
  T fft_baseline{}, fine_step{}, coarse_slice{};

  static void keys(auto& s, auto& key) {
    key("fft_baseline", s.fft_baseline, "Eight complex transforms of length 96.");
    key("fine_step", s.fine_step, "τf: a step of the fine solver, or of a serial run's solver.");
    key("coarse_slice", s.coarse_slice, "τc: a slice of the coarse solver.");
  }
};
using CostSamples = Costs<Numbers>;

struct CostMedians : Costs<Number> {
  Number message{};

  static void keys(auto& s, auto& key) {
    Costs::keys(s, key);
    key("message", s.message, "Assumed for one state between two ranks.");
  }
};

struct Prediction {
  int ranks = 1;
  Number speedup{};

  static void keys(auto& s, auto& key) {
    key("ranks", s.ranks, "P.");
    key("speedup", s.speedup, "Modelled.");
  }
};

struct BestSerial {
  std::string method{};
  Number step{}, tolerance{}, error{}, seconds{}, setup{}, window{}, cutoff{};
  Count stride{}, evaluations{}, threads{};
  Verbatim run{};

  static void keys(auto& s, auto& key) {
    key("method", s.method, "The integrator.");
    key("step", s.step, "Its step; the mean, where it varies.");
    key("tolerance", s.tolerance, "Its tolerance, if adaptive.");
    key("error", s.error, "Its error.");
    key("seconds", s.seconds, "Its wall time, without set-up.");
    key("setup", s.setup, "Seconds to build it.");
    key("window", s.window, "Of its average by triads, if it has one.", Form::if_set);
    key("cutoff", s.cutoff, "Of those triads.", Form::if_set);
    key("stride", s.stride, "The slices that it crosses at a time, if several.", Form::if_set);
    key("nonlinear_evaluations", s.evaluations, "Of N, or of its average.");
    key("threads", s.threads, "Those that it used.");
    key("run", s.run, "It, as a serial run of a descriptor, which repeats its error.");
  }
};

/// Seconds with set-up. Entries at one position were timed one after the other.
struct Repeats {
  Numbers parareal{}, best_serial{};

  static void keys(auto& s, auto& key) {
    key("parareal", s.parareal, "Of this run.");
    key("best_serial", s.best_serial, "Of timing.best_serial.");
  }
};

/// Seconds, as they were within the run.
struct CostsInRun {
  Number coarse_slice{};
  Numbers fine_batch{};
  int width = 1;
  Number update{};

  static void keys(auto& s, auto& key) {
    key("coarse_slice", s.coarse_slice, "A coarse solve with its correction.");
    key("fine_batch", s.fine_batch, "A batch of fine solves, for each grade.");
    key("width", s.width, "The solves in a batch.");
    key("update", s.update, "Testing a slice against the tolerance.");
  }
};

struct GridAxis {
  std::string name{};
  std::size_t points = 0;
  Number origin{}, period{};

  static void keys(auto& s, auto& key) {
    key("name", s.name, "As in formulas.");
    key("points", s.points, "Their number.");
    key("origin", s.origin, "The first.");
    key("period", s.period, "Their number times their spacing; null if that is uneven.");
  }
};

struct Curve {
  static constexpr std::string_view title = "curve";
  Numbers time{}, re{}, im{};

  static void keys(auto& s, auto& key) {
    key("time", s.time, "Model times.");
    key("re", s.re, "Real parts.");
    key("im", s.im, "Imaginary parts.");
  }
};

struct ProbeRecord {
  std::string field{};
  int wavenumber = 0;
  Numbers re{}, im{};

  static void keys(auto& s, auto& key) {
    key("field", s.field, "The field's name.");
    key("wavenumber", s.wavenumber, "k.");
    key("re", s.re, "Real parts.");
    key("im", s.im, "Imaginary parts.");
  }
};

struct ProbePaths {
  std::string field{};
  int wavenumber = 0;
  Curve coarse{}, corrected{};
  std::vector<Curve> fine{};

  static void keys(auto& s, auto& key) {
    key("field", s.field, "The field's name.");
    key("wavenumber", s.wavenumber, "k.");
    key("coarse", s.coarse, "Iterate 0.");
    key("corrected", s.corrected, "Iterate 1.");
    key("fine", s.fine, "A curve for each slice.");
  }
};

struct Record {
  Numbers time{};
  std::optional<Named<Numbers>> axes{};
  Named<std::vector<Numbers>> fields{};
  Named<Numbers> diagnostics{};
  std::vector<ProbeRecord> probes{};
  std::vector<ProbePaths> paths{};
  std::optional<std::string> netcdf{};

  static void keys(auto& s, auto& key) {
    key("time", s.time, "The times recorded.");
    key("axes", s.axes, "The grid points of each axis.", Form::if_set);
    key("fields", s.fields, "For each field, its values at each time.", Form::if_set);
    key("diagnostics", s.diagnostics, "For each, its value at each time.", Form::if_set);
    key("probes", s.probes, "Fourier coefficients at each time.", Form::if_set);
    key("paths", s.paths, "Each probe through the first iteration.", Form::if_set);
    key("netcdf", s.netcdf, "The file's name, beside the result.", Form::if_set);
  }
};

struct SimulatedRow {
  int ranks = 1;
  Number charged{}, timed{}, charged_with_setup{}, charged_vs_best_serial{}, predicted{};
  Number net{}, net_slow_messages{};

  static void keys(auto& s, auto& key) {
    key("ranks", s.ranks, "P.");
    key("net", s.net, "timing.best_serial over charged, each with its set-up.");
    key("net_slow_messages", s.net_slow_messages, "net, with twice the latency.");
    key("charged", s.charged, "With computation charged at its native cost.");
    key("timed", s.timed, "With computation timed inside the simulation.");
    key("charged_with_setup", s.charged_with_setup, "charged, counting the set-up.");
    key("charged_vs_best_serial", s.charged_vs_best_serial, "charged, over timing.best_serial.");
    key("predicted", s.predicted, "Modelled, for the same network.");
  }
};

struct Simulation {
  std::string simulator{};
  Number latency{}, bandwidth{}, serial_seconds{};
  Named<double> charges{};
  Named<std::string> charged_options{}, timed_options{};
  Number ping_pong_seconds{};
  std::vector<SimulatedRow> rows{};

  static void keys(auto& s, auto& key) {
    key("settings.simulator", s.simulator, "Name and version.");
    key("settings.latency_seconds", s.latency, "Of the network.");
    key("settings.bandwidth_bits_per_second", s.bandwidth, "Of the network.");
    key("settings.serial_seconds", s.serial_seconds, "Of the serial fine solve.");
    key("settings.charged_seconds", s.charges, "For each kind of computation.");
    key("settings.charged_options", s.charged_options, "Of the simulator.");
    key("settings.timed_options", s.timed_options, "Of the simulator.");
    key("ping_pong_seconds", s.ping_pong_seconds, "One state between two simulated ranks.");
    key("rows", s.rows, "Simulated speedups.");
  }
};

/// What both kinds of run have. Times are in seconds.
struct RunBase {
  std::string name{}, group{}, equation{};
  Number epsilon{};
  int slices = 0;
  Number slice_length{}, duration{};
  Status status = Status::ok;
  std::optional<Divergence> divergence{};
  Number error{};
  bool error_below_reference_accuracy = false;
  std::optional<std::size_t> reference{};
  Number mean_error{}, spectral_tail{};
  std::optional<Named<Number>> field_errors{};
  Count evaluations{};
  Number wall{}, setup{}, measurement{};
  std::optional<CostMedians> costs{};
  std::optional<CostSamples> samples{};
  Count ranks{};
  bool resumed = false, headline = false;
  std::vector<std::string> warnings{}, notes{};
  std::vector<GridAxis> grid{};
  Named<Numbers> final_state{};
  std::optional<Record> record{};

  /// `own` adds the keys of the kind, which stand before the long lists.
  static void keys(auto& s, auto& key, const auto& own) {
    key("name", s.name, "As in the descriptor.", Form::required);
    key("group", s.group, "As in the descriptor.");
    key("equation", s.equation, "Its name in words, unless it is given as text.", Form::if_set);
    key("epsilon", s.epsilon, "ε.");
    key("slices", s.slices, "Their number.");
    key("slice_length", s.slice_length, "ΔT.");
    key("duration", s.duration, "The whole interval.");
    key("status", s.status, "not_converged: the tolerance was not reached.", Form::required);
    key("divergence", s.divergence, "The first slice end that blew up.");
    key("error", s.error, "In time alone, against the reference: the largest over all slice ends.");
    key("error_below_reference_accuracy", s.error_below_reference_accuracy,
        "The error is too small for the reference to measure.");
    key("reference", s.reference, "The position of its entry in references.");
    key("mean_error", s.mean_error, "On request: in the norm of Andrews and Wingate.",
        Form::if_set);
    key("spectral_tail", s.spectral_tail, "The largest share of the shortest waves in the fields.");
    key("nonlinear_evaluations.total", s.evaluations, "Evaluations of N.");
    own();
    key("timing.wall", s.wall, "The solve, without set-up, measuring, recording or checkpoints.");
    key("timing.setup", s.setup, "Building the solvers.");
    key("timing.measurement", s.measurement, "Measuring errors.");
    key("timing.costs", s.costs, "The medians of samples.");
    key("timing.samples", s.samples, "Taken in turn: entries at one position make a ratio.");
    key("timing.ranks", s.ranks, "The ranks used.");
    key("timing.resumed", s.resumed, "The run went on from a checkpoint.");
    key("warnings", s.warnings, "Sentences.");
    key("notes", s.notes, "Sentences.");
    key("grid", s.grid, "Its axes, x first. An ODE has none.", Form::if_set);
    key("final_state", s.final_state, "The values of each field, x running fastest.");
    key("record", s.record, "What the descriptor asked to record.", Form::if_set);
  }

  /// Released keys keep their order, so later ones stand after those of both kinds.
  static void last_keys(auto& s, auto& key) {
    key("headline", s.headline, "As in the descriptor.");
    key("field_errors", s.field_errors,
        "For each field, its largest error over its own largest size.");
  }
};

struct SerialRun : RunBase {
  static constexpr std::string_view type = "serial";
  SolverSummary solver{};

  static void keys(auto& s, auto& key) {
    RunBase::keys(s, key, [&] { key("solvers.solver", s.solver, "Of a serial run."); });
    RunBase::last_keys(s, key);
  }
};

struct PararealRun : RunBase {
  static constexpr std::string_view type = "parareal";
  std::optional<int> iterations{};
  Number fine_error{};
  std::vector<Iterate> history{};
  Count coarse_evaluations{}, fine_evaluations{};
  SolverSummary coarse{}, fine{};
  Speedups speedup{};
  Count net_model_ranks{};
  Number speedup_error{}, speedup_error_vs_fine{};
  Number coarse_seconds{}, fine_seconds{}, serial_fine{}, predicted_wall{};
  std::optional<std::vector<Prediction>> prediction{};
  std::optional<BestSerial> best_serial{};
  std::optional<CostsInRun> in_run{};
  Count fastest_ranks{};
  Number fastest_wall{};
  std::optional<Simulation> simulation{};
  std::optional<std::array<double, 2>> net_interval{};
  std::optional<Repeats> repeats{};

  static void keys(auto& s, auto& key) {
    RunBase::keys(s, key, [&] {
      key("iterations", s.iterations, "The last iteration made.");
      key("fine_error", s.fine_error, "The error of the serial fine solution.");
      key("history", s.history, "An entry for each iteration from 0.");
      key("nonlinear_evaluations.coarse", s.coarse_evaluations, "By the coarse solver.");
      key("nonlinear_evaluations.fine", s.fine_evaluations, "By the fine solver.");
      key("solvers.coarse", s.coarse, "Of a parareal run.");
      key("solvers.fine", s.fine, "Of a parareal run.");
      key("speedup", s.speedup, "Over the serial fine solver, unless the key says otherwise.");
      key("speedup.net_model_ranks", s.net_model_ranks, "The best number of ranks.");
      key("speedup.error", s.speedup_error, "The error at which these hold.");
      key("speedup.error_vs_fine", s.speedup_error_vs_fine, "The same against the fine solution.");
      key("timing.coarse", s.coarse_seconds, "In the coarse solver, on the rank that spent most.");
      key("timing.fine", s.fine_seconds, "In the fine solver, on the rank that spent most.");
      key("timing.serial_fine", s.serial_fine, "The fine solver over the whole interval.");
      key("timing.predicted_wall", s.predicted_wall, "wall, as modelled from in_run.");
      key("timing.fastest_wall", s.fastest_wall, "wall, as modelled for the best number of ranks.");
      key("timing.fastest_ranks", s.fastest_ranks, "That number.");
      key("timing.in_run", s.in_run, "The costs that the driver's schedule is modelled from.");
      key("timing.prediction", s.prediction, "Speedups from 2 ranks to a rank per slice.");
      key("timing.best_serial", s.best_serial, "The fastest serial method that is as accurate.");
    });
    key("simulation", s.simulation, "This run on a simulated cluster.", Form::if_set);
    key("speedup.net_interval", s.net_interval, "A 90% interval for net; null with few repeats.");
    key("timing.repeats", s.repeats, "Seconds with set-up, of the solves that net is taken from.");
    RunBase::last_keys(s, key);
  }
};

using Run = std::variant<SerialRun, PararealRun>;

inline const RunBase& base_of(const Run& run) {
  return std::visit([](const RunBase& base) -> const RunBase& { return base; }, run);
}

struct Result {
  std::string source{};  ///< The file that it was read from, for messages.
  std::string name{};
  Verbatim descriptor{};
  Provenance provenance{};
  std::vector<ReferenceSummary> references{};
  std::vector<Run> runs{};  ///< With distinct names.

  static void keys(auto& s, auto& key) {
    key("name", s.name, "The descriptor's name.", Form::required);
    key("descriptor", s.descriptor, "As run. descriptor.schema.json describes it.", Form::required);
    key("provenance", s.provenance, "Where the result comes from.");
    key("references", s.references, "An entry for each problem that has a reference solution.");
    key("runs", s.runs, "An entry for each run of the descriptor, in its order.", Form::required);
  }
};

}  // namespace apint
