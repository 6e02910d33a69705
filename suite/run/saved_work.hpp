#pragma once

/// What a checkpoint holds beside the states. In a plain number, null reads as NaN.

#include "libcore/driver.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/run/field_gaps.hpp"

namespace apint {

/// How far a serial solve has come.
struct SavedSolve {
  int done = 0;
  bool diverged = false;
  double seconds = 0;

  static void keys(auto& s, auto& key) {
    key("done", s.done, "Slices crossed.");
    key("diverged", s.diverged, "In the next one.");
    key("seconds", s.seconds, "In the solver.");
  }
};

/// Where the reference and its check first differed too much.
struct Disagreement {
  int output = 0;
  double difference = 0;

  static void keys(auto& s, auto& key) {
    key("stop", s.output, "The output time, counted from 0.");
    key("difference", s.difference, "There.");
  }
};

struct ReferenceStage {
  int halvings = 0;
  double difference = 0;
  std::optional<SavedSolve> solution{}, check{};
  std::optional<Disagreement> disagreement{};
  bool is_at_floor = false;
  int field_halvings = 0;
  double field_difference = 1;

  static void keys(auto& s, auto& key) {
    key("halvings", s.halvings,
        "Of the step of the check; for Odeint, refinements of the tolerance.");
    key("difference", s.difference, "The largest so far.");
    key("solution", s.solution, "The reference.", Form::required);
    key("check", s.check, "The second solution.", Form::required);
    key("parting", s.disagreement, "In the last pass whose step was too long.");
    key("is_at_floor", s.is_at_floor, "A shorter step does not help.");
    key("field_halvings", s.field_halvings, "Of the longest step, for the sake of a small field.");
    key("field_difference", s.field_difference, "In that field, before the last of those.");
  }
};

struct SerialStage {
  std::optional<SavedSolve> solution{};
  double error = 0;
  std::int64_t nonlinear = 0, averaged = 0;
  Number tail{};
  std::optional<Record> record{};
  FieldGaps fields{};

  static void keys(auto& s, auto& key) {
    key("solution", s.solution, "How far it has come.", Form::required);
    key("error", s.error, "The largest so far.");
    key("nonlinear", s.nonlinear, "Evaluations of N.");
    key("averaged", s.averaged, "Evaluations of the average.");
    key("tail", s.tail, "Of the spectrum: the largest so far.");
    key("record", s.record, "So far.");
    key("fields", s.fields, "Against the reference, so far.");
  }
};

struct SavedIteration {
  double update = 0;
  ErrorPair errors{}, settled_errors{};
  std::array<std::int64_t, 3> coarse{}, fine{};

  static void keys(auto& s, auto& key) {
    key("update", s.update, "The largest so far.");
    key("errors", s.errors, "Against the fine solution and the reference.");
    key("settled_errors", s.settled_errors, "Of the slice that became exact.");
    key("coarse", s.coarse, "Solves, evaluations of N, and of the average.");
    key("fine", s.fine, "The same.");
  }
};

struct SavedDriver {
  int iteration = 0;
  bool fine_done = false;
  int slice = 0;
  std::array<double, 4> times{};
  std::vector<SavedIteration> log{};

  static void keys(auto& s, auto& key) {
    key("iteration", s.iteration, "The one under way.", Form::required);
    key("fine_done", s.fine_done, "Its fine solves are made.");
    key("slice", s.slice, "The next.", Form::required);
    key("times", s.times, "Wall, coarse, fine, measurement.");
    key("log", s.log, "For each iteration.");
  }
};

SavedDriver saved_form(const DriverState& state);
DriverState driver_state_from(const SavedDriver& saved, const RunSpec& run, int grades);

struct PararealStage {
  std::optional<SavedDriver> driver{};
  std::optional<SavedSolve> serial{};
  double fine_error = 0;

  static void keys(auto& s, auto& key) {
    key("driver", s.driver, "null during the serial fine solve.");
    key("serial", s.serial, "The serial fine solve.");
    key("fine_error", s.fine_error, "Its largest error so far.");
  }
};

/// The work under way. At most one is set.
struct Stage {
  std::optional<ReferenceStage> reference{};
  std::optional<SerialStage> serial{};
  std::optional<PararealStage> parareal{};
  std::optional<Run> entry{};

  static void keys(auto& s, auto& key) {
    key("reference", s.reference, "A reference solution.", Form::if_set);
    key("serial", s.serial, "A serial run.", Form::if_set);
    key("parareal", s.parareal, "A parareal run.", Form::if_set);
    key("entry", s.entry, "Until version 1.1: a run that is solved.", Form::if_set);
  }
};

/// The finished work on a descriptor, and the stage under way.
struct SavedWork {
  Verbatim descriptor{};
  Numbers signatures{};
  bool signed_on_fields = false;
  Provenance build{};
  std::vector<ReferenceSummary> references{};
  std::vector<std::optional<Run>> runs{};
  Stage stage{};
  std::vector<std::size_t> to_compare{};
  FieldGaps reference_fields{};
  Numbers projections{};

  static void keys(auto& s, auto& key) {
    key("descriptor", s.descriptor, "The keys that decide what is computed.", Form::required);
    key("signatures", s.signatures, "Numbers that change with the code of an equation.");
    key("signed_on_fields", s.signed_on_fields, "N was evaluated on real fields for those.");
    key("build", s.build, "Of the program that saved last.");
    key("references", s.references, "Those that are finished.", Form::required);
    key("runs", s.runs, "null for one that is not finished.", Form::required);
    key("stage", s.stage, "The work under way.");
    key("to_compare", s.to_compare, "The positions of runs that lack only the best serial method.",
        Form::if_set);
    key("reference_fields", s.reference_fields, "Between the last reference and its check.");
    key("projections", s.projections, "As the signatures, but they change with any sign too.");
  }
};

nlohmann::ordered_json json_of(const SavedWork& saved);
/// Throws InputError, which starts with `source`.
SavedWork saved_work_from(const nlohmann::ordered_json& json, const std::string& source);

}  // namespace apint
