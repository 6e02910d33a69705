#include "suite/run/recorder.hpp"

#include <algorithm>
#include <numbers>

#include "suite/io/result_file.hpp"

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

/// Appends a probe's Fourier coefficient to the lists "re" and "im" of a curve.
void append_probe(const Problem& problem, std::span<const double> values, const Probe& probe,
                  Json& curve) {
  const auto field = field_in(problem, values, probe.field);
  const std::size_t n = problem.axes.empty() ? 1 : problem.axes[0].points.size();
  Complex sum;
  for (std::size_t j = 0; j < field.size(); ++j) {
    const double turns = static_cast<double>(probe.wavenumber * j % n) / static_cast<double>(n);
    sum += field[j] * std::polar(1.0, -2 * std::numbers::pi * turns);
  }
  sum /= static_cast<double>(field.size());
  curve["re"].push_back(json_number(sum.real()));
  curve["im"].push_back(json_number(sum.imag()));
}

}  // namespace

Recorder::Recorder(const Bench& bench, const RunSpec& run, const Json& saved)
    : bench_(bench), run_(run), record_(saved) {
  const RecordSpec& spec = *run.record;
  const Problem& problem = bench.instance.problem;
  if (spec.netcdf) {
    file_.emplace(bench.out / netcdf_name(bench, run), problem, bench.descriptor.resolved.dump(),
                  run.name, at(saved, "time").size());
  }
  if (!saved.is_null()) return;
  record_["time"] = Json::array();
  if (!spec.fields.empty()) {
    record_["axes"] = Json::object();
    for (const Axis& axis : problem.axes) record_["axes"][axis.name] = axis.points;
  }
  for (const Probe& probe : spec.probes) {
    record_["probes"].push_back({{"field", probe.field}, {"wavenumber", probe.wavenumber}});
  }
  if (spec.netcdf) record_["netcdf"] = netcdf_name(bench, run);
  append(0, bench.instance.initial);
}

bool Recorder::can_resume(const Bench& bench, const RunSpec& run, const Json& saved) {
  return !run.record || !run.record->netcdf ||
         FieldFile::can_resume(bench.out / netcdf_name(bench, run), at(saved, "time").size());
}

void Recorder::observe(int slice, ConstModes u) {
  if ((slice + 1) % run_.record->every == 0) append((slice + 1) * run_.slice_length, u);
}

void Recorder::append(double time, ConstModes u) {
  const Problem& problem = bench_.instance.problem;
  const std::vector<double> values = fields_of(problem, u);
  record_["time"].push_back(time);
  for (const std::string& name : run_.record->fields) {
    const auto field = field_in(problem, values, name);
    record_["fields"][name].push_back(std::vector(field.begin(), field.end()));
  }
  for (std::size_t j = 0; j < run_.record->probes.size(); ++j) {
    append_probe(problem, values, run_.record->probes[j], record_["probes"][j]);
  }
  if (file_) file_->append(time, values);
}

const Json& Recorder::save() {
  if (file_) file_->sync();
  return record_;
}

Json Recorder::finish() {
  if (file_) file_->finish();
  return std::move(record_);
}

Json record_paths(const Bench& bench, const RunSpec& run) {
  const RecordSpec& spec = *run.record;
  const Problem& problem = bench.instance.problem;
  const double length = run.slice_length;
  const Solver coarse_solver(problem, *run.coarse);
  const Solver fine_solver(problem, run.fine);
  const Propagator coarse = coarse_solver.propagator(length);
  const Propagator fine = fine_solver.propagator(length);
  const Propagator short_fine = fine_solver.propagator(length / spec.path_points);

  Json paths = Json::array();
  for (const Probe& probe : spec.probes)
    paths.push_back({{"field", probe.field}, {"wavenumber", probe.wavenumber}});
  const auto add = [&](const std::string& curve, double time, const State& u) {
    const std::vector<double> values = fields_of(problem, u);
    for (std::size_t j = 0; j < spec.probes.size(); ++j) {
      Json& points = paths[j][Json::json_pointer(curve)];
      points["time"].push_back(time);
      append_probe(problem, values, spec.probes[j], points);
    }
  };
  State guess = bench.instance.initial;
  State corrected = guess;
  add("/coarse", 0, guess);
  add("/corrected", 0, corrected);
  for (int n = 0; n < std::min(spec.path_slices, run.slices); ++n) {
    State along = guess;
    for (int j = 0; j <= spec.path_points; ++j) {
      if (j > 0) short_fine(along, n);
      add("/fine/" + std::to_string(n), (n + static_cast<double>(j) / spec.path_points) * length,
          along);
    }
    State solved = guess;
    fine(solved, n);
    coarse(guess, n);
    coarse(corrected, n);
    for (std::size_t j = 0; j < guess.size(); ++j)
      corrected[j] = solved[j] + (corrected[j] - guess[j]);
    add("/coarse", (n + 1) * length, guess);
    add("/corrected", (n + 1) * length, corrected);
  }
  return paths;
}

}  // namespace apint
