#include "suite/run/checkpoint.hpp"

#include <fmt/format.h>

#include <fstream>

#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/run/checkpoint_identity.hpp"

namespace apint {

std::filesystem::path checkpoint_path(const ExperimentOptions& options,
                                      const Descriptor& descriptor) {
  return options.checkpoint ? *options.checkpoint / (descriptor.name + ".checkpoint") : "";
}

Checkpoint::Checkpoint(const Comm& comm, const Descriptor& descriptor, const FullRegistry& registry,
                       const ExperimentOptions& options, Progress& progress)
    : comm_(comm),
      progress_(progress),
      path_(checkpoint_path(options, descriptor)),
      interval_(options.checkpoint_interval),
      next_save_(now() + interval_) {
  saved_.runs.resize(descriptor.runs.size());
  if (!options.checkpoint) return;
  std::string text;
  comm.on_root([&] {
    require_writable_folder(*options.checkpoint);
    open(descriptor, registry);
    if (reader_) text = json_of(saved_).dump();
  });
  comm.broadcast(text);
  is_resumed_ = !text.empty();
  if (is_resumed_ && !comm.is_root()) saved_ = saved_work_from(Json::parse(text), path_.string());
}

void Checkpoint::open(const Descriptor& descriptor, const FullRegistry& registry) {
  identify(saved_, descriptor);
  if (std::error_code ignored; !std::filesystem::exists(path_, ignored)) return;

  const std::string source = path_.string();
  try {
    const auto refuse = [&](const std::string& cause) {
      throw InputError(fmt::format("{}: the checkpoint is {}", source, cause));
    };
    if (!std::filesystem::is_regular_file(path_)) refuse("not a file");
    reader_.emplace(std::make_unique<std::ifstream>(path_, std::ios::binary), source);
    SavedWork saved = saved_work_from(reader_->notes(), source + ": the checkpoint is damaged");
    // Reading it again fills in the keys that later versions have added.
    const Json theirs = essentials(descriptor_from(*saved.descriptor, registry, source));
    if (const Json changes = Json::diff(theirs, *saved_.descriptor); !changes.empty())
      refuse("from another descriptor, which differs at " + changes[0]["path"].get<std::string>());
    if (!have_same_equations(saved, saved_))
      refuse("from a program in which this equation was different");
    if (saved.runs.size() != saved_.runs.size()) refuse("damaged: it has another number of runs");
    for (const std::size_t j : saved.to_compare) {
      const auto* run = j < saved.runs.size() && saved.runs[j]
                            ? std::get_if<PararealRun>(&*saved.runs[j])
                            : nullptr;
      if (run == nullptr || !descriptor.runs[j].coarse || !run->error || !run->serial_fine ||
          !run->costs || run->history.empty())
        refuse("damaged: a run that it lists as solved is not");
    }
    for (const FieldGaps& fields :
         {saved.reference_fields, saved.stage.serial.value_or(SerialStage()).fields}) {
      const auto has_them = [&](const RunSpec& run) {
        return run.problem->fields.size() == fields.gaps.size();
      };
      if (fields.gaps.size() != fields.sizes.size() ||
          !(fields.gaps.empty() || std::ranges::any_of(descriptor.runs, has_them)))
        refuse("damaged: it has another number of fields");
    }
    // Those of this version replace any of an earlier one.
    saved.projections = saved_.projections;
    saved_ = std::move(saved);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}. It is left as it is; move it away, or name another folder, to start afresh",
        error.what()));
  }
}

Checkpoint::Section::Section(Checkpoint& checkpoint, std::string name, Trajectory& trajectory,
                             bool restore)
    : checkpoint_(checkpoint), name_(std::move(name)) {
  if (restore) {
    checkpoint.comm_.on_root([&] {
      checkpoint.reader_.value().seek(
          {name_, static_cast<std::uint64_t>(trajectory.slices()), trajectory.modes()});
    });
    trajectory.fill_from_root([&](Modes u) { checkpoint.reader_->read(u); });
  }
  checkpoint.trajectories_[name_] = &trajectory;
}

void Checkpoint::pause(bool is_milestone, const std::function<void()>& refresh) {
  const double due = is_milestone ? next_milestone_ : next_save_;
  std::array flags{progress_.must_stop() ? 1.0 : 0.0, comm_.is_root() && now() >= due ? 1.0 : 0.0};
  comm_.max(flags);
  const bool stops = flags[0] != 0;
  if (has_file() && (stops || flags[1] != 0)) {
    const double start = now();
    if (refresh) refresh();
    save();
    // However large the file and however many the runs, saves take a twentieth of the time at most.
    next_milestone_ = now() + (interval_ > 0 ? 20 * (now() - start) : 0);
    next_save_ = std::max(now() + interval_, next_milestone_);
  }
  if (stops) throw Stopped();
}

std::optional<double> Checkpoint::pause_seconds() const {
  // However rare the saves, a request to stop is heard soon.
  return has_file() ? std::optional(std::min(0.2, interval_ / 25)) : std::nullopt;
}

void Checkpoint::stop_if_asked() const {
  if (!has_file() && progress_.must_stop()) throw Stopped();
}

void Checkpoint::save() {
  if (!has_file()) return;
  std::optional<CheckpointWriter> writer;
  comm_.on_root([&] {
    reader_.reset();
    std::vector<CheckpointSection> sections;
    for (const auto& [name, trajectory] : trajectories_) {
      sections.push_back(
          {name, static_cast<std::uint64_t>(trajectory->slices()), trajectory->modes()});
    }
    writer.emplace(path_, json_of(saved_), sections);
  });
  for (const auto& entry : trajectories_) {
    entry.second->visit_on_root([&](int /*slice*/, ConstModes u) { writer->write(u); });
  }
  comm_.on_root([&] { writer->commit(); });
}

CheckpointedState::CheckpointedState(Checkpoint& checkpoint, const std::optional<SavedSolve>& saved,
                                     const std::string& name, State initial)
    : state{.u = std::move(initial)},
      copy_(checkpoint.comm(), 1, state.u.size()),
      section_(checkpoint, name, copy_, saved.has_value()) {
  if (!saved) return;
  state.done = std::max(0, saved->done);
  state.diverged = saved->diverged;
  state.seconds = saved->seconds;
  if (copy_.holds(0)) state.u.assign(copy_[0].begin(), copy_[0].end());
  checkpoint.comm().broadcast(std::as_writable_bytes(std::span(state.u)));
}

SavedSolve CheckpointedState::refresh() {
  if (copy_.holds(0)) std::copy(state.u.begin(), state.u.end(), copy_[0].begin());
  return {state.done, state.diverged, state.seconds};
}

}  // namespace apint
