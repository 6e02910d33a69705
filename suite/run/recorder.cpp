#include "suite/run/recorder.hpp"

#include <algorithm>
#include <numbers>

#include "integrators/level.hpp"
#include "libcore/driver/by_batches.hpp"
#include "suite/run/entry.hpp"

namespace apint {
namespace {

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

NetcdfTarget::NetcdfTarget(const std::filesystem::path& folder, const Descriptor& descriptor,
                           const RunSpec& run)
    : path(folder / (descriptor.name + "." + file_stem(run.name) + ".nc")),
      descriptor_text(descriptor.text) {}

void Recorder::start(const std::optional<Record>& saved) {
  if (!run_.record) return;
  const RecordSpec& spec = *run_.record;
  const Problem& problem = ivp_.problem;
  record_ = saved.value_or(Record());
  if (spec.netcdf) {
    record_.netcdf = netcdf_.path.filename().string();
    attempt([&] {
      file_.emplace(netcdf_.path, problem, netcdf_.descriptor_text, run_.name, record_.time.size());
    });
  }
  // The descriptor may list them in another order than when they were saved.
  Named<Numbers> diagnostics;
  for (const Diagnostic& diagnostic : problem.diagnostics) {
    const Numbers* values = value_named(record_.diagnostics, diagnostic.name);
    diagnostics.emplace_back(diagnostic.name,
                             values != nullptr ? *values : Numbers(record_.time.size(), NAN));
  }
  record_.diagnostics = std::move(diagnostics);
  if (saved) return;
  if (!spec.fields.empty()) {
    record_.axes.emplace();
    for (const Axis& axis : problem.axes) record_.axes->emplace_back(axis.name, axis.points);
  }
  for (const std::string& name : spec.fields) {
    if (value_named(record_.fields, name) == nullptr) record_.fields.emplace_back().first = name;
  }
  for (const Probe& probe : spec.probes) record_.probes.push_back({probe.field, probe.wavenumber});
  append(0, ivp_.initial);
}

bool Recorder::can_resume(const Record& saved) const {
  return !run_.record || !run_.record->netcdf ||
         (saved.netcdf && FieldFile::can_resume(netcdf_.path, saved.time.size()));
}

std::optional<int> Recorder::receiver(int slice) const {
  const bool is_due =
      run_.record && ((slice + 1) % run_.record->every == 0 || slice + 1 == run_.slices);
  return is_due ? std::optional(0) : std::nullopt;
}

void Recorder::on_slice(int slice, ConstModes u) {
  if (record_.time.empty()) start();
  append((slice + 1) * run_.slice_length, u);
}

void Recorder::append(double time, ConstModes u) {
  const Problem& problem = ivp_.problem;
  const std::vector<double> departures = fields_of(problem, u);
  const std::vector<double> values = with_background(ivp_.spec, departures);
  record_.time.push_back(time);
  for (auto& [name, rows] : record_.fields) {
    const auto field = field_in(problem, values, name);
    rows.emplace_back(field.begin(), field.end());
  }
  for (std::size_t j = 0; j < problem.diagnostics.size(); ++j)
    record_.diagnostics.at(j).second.push_back(problem.diagnostics[j].value(time, departures));
  for (ProbeRecord& probe : record_.probes)
    append_probe(problem, values, {probe.field, probe.wavenumber}, probe.re, probe.im);
  if (file_) attempt([&] { file_->append(time, values); });
}

void Recorder::attempt(const std::function<void()>& write) {
  try {
    write();
  } catch (const std::runtime_error& error) {
    failure_ = error.what();
    file_.reset();
    record_.netcdf.reset();
  }
}

std::optional<Record> Recorder::save() {
  if (file_) attempt([&] { file_->sync(); });
  return run_.record ? std::optional(record_) : std::nullopt;
}

std::optional<Record> Recorder::finish() {
  if (file_) attempt([&] { file_->finish(); });
  return run_.record ? std::optional(std::move(record_)) : std::nullopt;
}

std::vector<ProbePaths> record_paths(const InitialValueProblem& ivp, const RunSpec& run) {
  const RecordSpec& spec = *run.record;
  const Problem& problem = ivp.problem;
  const double length = run.slice_length;
  const int slices = std::min(spec.path_slices, run.slices);
  const Level level(Comm::alone(), problem, *run.coarse, run.fine, slices, length);

  std::array<std::vector<State>, 2> iterates;
  iterates.fill({ivp.initial});
  solve_by_batches(ivp.initial, level.solvers(), {.slices = slices, .iterations = 1},
                   [&](int k, int /*slice*/, ConstModes u) {
                     iterates.at(k).emplace_back(u.begin(), u.end());
                     return true;
                   });

  std::vector<ProbePaths> paths;
  for (const Probe& probe : spec.probes) paths.push_back({probe.field, probe.wavenumber});
  const auto add = [&](const auto& curve_of, double time, const State& u) {
    const Numbers values = with_background(*run.problem, fields_of(problem, u));
    for (ProbePaths& probe : paths) {
      Curve& curve = std::invoke(curve_of, probe);
      curve.time.push_back(time);
      append_probe(problem, values, {probe.field, probe.wavenumber}, curve.re, curve.im);
    }
  };
  // The fine solver of the first iteration.
  const Solver short_solver(problem, grade_alone(level.innermost().spec(), 0));
  for (int n = 0; n < std::ssize(iterates[0]); ++n) {
    add(&ProbePaths::coarse, n * length, iterates[0][n]);
    if (n < std::ssize(iterates[1])) add(&ProbePaths::corrected, n * length, iterates[1][n]);
    if (n == slices) break;
    for (ProbePaths& probe : paths) probe.fine.emplace_back();
    const double piece = length / spec.path_points;
    const Propagator short_fine =
        short_solver.propagator(piece, short_solver.spec().step.count(piece, n * length));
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
