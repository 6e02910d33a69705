#include "suite/run/recorder.hpp"

#include <algorithm>
#include <numbers>

#include "integrators/level.hpp"
#include "libcore/driver/by_batches.hpp"
#include "suite/run/run_entry.hpp"

namespace apint {
namespace {

std::string netcdf_name(const Bench& bench, const RunSpec& run) {
  return bench.descriptor.name + "." + file_stem(run.name) + ".nc";
}

std::span<const double> field_in(const Problem& problem, std::span<const double> values,
                                 const std::string& name) {
  const auto field =
      std::find(problem.fields.begin(), problem.fields.end(), name) - problem.fields.begin();
  return values.subspan(field * problem.points(), problem.points());
}

/// Appends a probe's Fourier coefficient to the lists of its real and imaginary parts.
void append_probe(const Problem& problem, std::span<const double> values, const Probe& probe,
                  Numbers& re, Numbers& im) {
  const auto field = field_in(problem, values, probe.field);
  const std::size_t n = problem.axes.empty() ? 1 : problem.axes[0].points.size();
  Complex sum;
  for (std::size_t j = 0; j < field.size(); ++j) {
    const double turns = static_cast<double>(probe.wavenumber * j % n) / static_cast<double>(n);
    sum += field[j] * std::polar(1.0, -2 * std::numbers::pi * turns);
  }
  sum /= static_cast<double>(field.size());
  re.push_back(sum.real());
  im.push_back(sum.imag());
}

}  // namespace

Recorder::Recorder(const Bench& bench, const RunSpec& run, const std::optional<Record>& saved)
    : bench_(bench), run_(run), spec_(run.record.value()), record_(saved.value_or(Record())) {
  const Problem& problem = bench.instance.problem;
  if (spec_.netcdf) {
    file_.emplace(bench.out / netcdf_name(bench, run), problem, bench.descriptor.text, run.name,
                  record_.time.size());
  }
  if (saved) return;
  if (!spec_.fields.empty()) {
    record_.axes.emplace();
    for (const Axis& axis : problem.axes) record_.axes->emplace_back(axis.name, axis.points);
  }
  for (const std::string& name : spec_.fields) {
    if (value_named(record_.fields, name) == nullptr) record_.fields.emplace_back().first = name;
  }
  for (const Diagnostic& diagnostic : problem.diagnostics)
    record_.diagnostics.emplace_back().first = diagnostic.name;
  for (const Probe& probe : spec_.probes) record_.probes.push_back({probe.field, probe.wavenumber});
  if (spec_.netcdf) record_.netcdf = netcdf_name(bench, run);
  append(0, bench.instance.initial);
}

bool Recorder::can_resume(const Bench& bench, const RunSpec& run, const Record& saved) {
  return !run.record->netcdf ||
         FieldFile::can_resume(bench.out / netcdf_name(bench, run), saved.time.size());
}

void Recorder::observe(int slice, ConstModes u) {
  if ((slice + 1) % spec_.every == 0 || slice + 1 == run_.slices)
    append((slice + 1) * run_.slice_length, u);
}

void Recorder::append(double time, ConstModes u) {
  const Problem& problem = bench_.instance.problem;
  const std::vector<double> values = fields_of(problem, u);
  record_.time.push_back(time);
  for (auto& [name, rows] : record_.fields) {
    const auto field = field_in(problem, values, name);
    rows.emplace_back(field.begin(), field.end());
  }
  for (std::size_t j = 0; j < problem.diagnostics.size(); ++j)
    record_.diagnostics.at(j).second.push_back(problem.diagnostics[j].value(time, values));
  for (ProbeRecord& probe : record_.probes)
    append_probe(problem, values, {probe.field, probe.wavenumber}, probe.re, probe.im);
  if (file_) file_->append(time, values);
}

const Record& Recorder::save() {
  if (file_) file_->sync();
  return record_;
}

Record Recorder::finish() {
  if (file_) file_->finish();
  return std::move(record_);
}

std::vector<ProbePaths> record_paths(const Bench& bench, const RunSpec& run) {
  const RecordSpec& spec = *run.record;
  const Problem& problem = bench.instance.problem;
  const double length = run.slice_length;
  const int slices = std::min(spec.path_slices, run.slices);
  const Level level(Comm::alone(), problem, *run.coarse, run.fine, slices, length);

  std::array<std::vector<State>, 2> iterates;
  iterates.fill({bench.instance.initial});
  solve_by_batches(bench.instance.initial, level.solvers(), {.slices = slices, .iterations = 1},
                   [&](int k, int /*slice*/, ConstModes u) {
                     iterates.at(k).emplace_back(u.begin(), u.end());
                     return true;
                   });

  std::vector<ProbePaths> paths;
  for (const Probe& probe : spec.probes) paths.push_back({probe.field, probe.wavenumber});
  const auto add = [&](const auto& curve_of, double time, const State& u) {
    const Numbers values = fields_of(problem, u);
    for (ProbePaths& probe : paths) {
      Curve& curve = std::invoke(curve_of, probe);
      curve.time.push_back(time);
      append_probe(problem, values, {probe.field, probe.wavenumber}, curve.re, curve.im);
    }
  };
  // The fine solver of the first iteration.
  const Solver short_solver(problem, grade_alone(level.innermost().spec(), 0));
  const Propagator short_fine = short_solver.propagator(length / spec.path_points);
  for (int n = 0; n < std::ssize(iterates[0]); ++n) {
    add(&ProbePaths::coarse, n * length, iterates[0][n]);
    if (n < std::ssize(iterates[1])) add(&ProbePaths::corrected, n * length, iterates[1][n]);
    if (n == slices) break;
    for (ProbePaths& probe : paths) probe.fine.emplace_back();
    State u = iterates[0][n];
    for (int j = 0; j <= spec.path_points; ++j) {
      if (j > 0) short_fine(u, n * spec.path_points + j - 1);
      add([](ProbePaths& probe) -> Curve& { return probe.fine.back(); },
          (n + static_cast<double>(j) / spec.path_points) * length, u);
    }
  }
  return paths;
}

}  // namespace apint
