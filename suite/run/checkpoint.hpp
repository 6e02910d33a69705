#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>

#include "libcore/serial_solve.hpp"
#include "libcore/trajectory.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/io/checkpoint_file.hpp"
#include "suite/run/progress.hpp"
#include "suite/run/saved_work.hpp"

namespace apint {

/// What the work on one descriptor has achieved so far: the SavedWork, and the trajectories in use.
/// With a checkpoint folder it starts from the file there and keeps that up to date. Without one it
/// only holds the finished runs, and hears requests to stop.
///
/// Each stage of the work looks for its own part of saved(), restores its trajectories if it finds
/// that, and pauses regularly. The constructors and pause() are collective.
class Checkpoint {
 public:
  /// Throws for a checkpoint that is damaged or belongs to another descriptor.
  Checkpoint(const Comm& comm, const Descriptor& descriptor, const FullRegistry& registry,
             const ExperimentOptions& options, Progress& progress);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint() = default;

  /// Keeps a trajectory in the file, under a name, for as long as it lives.
  class Section {
   public:
    /// With `restore`, first fills the trajectory from the checkpoint.
    Section(Checkpoint& checkpoint, std::string name, Trajectory& trajectory, bool restore);
    Section(const Section&) = delete;
    Section& operator=(const Section&) = delete;
    ~Section() { checkpoint_.trajectories_.erase(name_); }

   private:
    Checkpoint& checkpoint_;
    std::string name_;
  };

  /// Rank 0's are saved, and all ranks start from those.
  SavedWork& saved() { return saved_; }
  [[nodiscard]] const Comm& comm() const { return comm_; }
  [[nodiscard]] bool has_file() const { return !path_.empty(); }
  [[nodiscard]] bool is_resumed() const { return is_resumed_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Saves at a milestone or once the interval is over, unless the last save was only just made,
  /// and after `refresh` has updated saved(). Once any rank is asked to stop, it saves and throws.
  void pause(bool is_milestone, const std::function<void()>& refresh = {});
  /// Saves in any case. Collective.
  void save();
  /// How often parareal should pause. Without a file it never needs to.
  [[nodiscard]] std::optional<double> pause_seconds() const;
  /// On one rank by itself. Without a file there is nothing to save first, so this throws at once.
  void stop_if_asked() const;

 private:
  void open(const Descriptor& descriptor, const FullRegistry& registry);

  const Comm& comm_;
  Progress& progress_;
  std::filesystem::path path_;
  double interval_;
  SavedWork saved_;
  std::map<std::string, const Trajectory*> trajectories_;
  std::optional<CheckpointReader> reader_;  ///< On rank 0, until the first save.
  bool is_resumed_ = false;
  double next_save_, next_milestone_ = 0;
};

/// Where the checkpoint of a descriptor is kept. Empty if the options ask for none.
std::filesystem::path checkpoint_path(const ExperimentOptions& options,
                                      const Descriptor& descriptor);

/// Saves a solve at its pauses, and stops it on request.
class CheckpointHook : public Hook {
 public:
  /// `current_stage` is collective, and says where the solve stands.
  CheckpointHook(Checkpoint& checkpoint, std::function<Stage()> current_stage)
      : checkpoint_(checkpoint), current_stage_(std::move(current_stage)) {}

  void on_progress(double /*share*/) override { checkpoint_.stop_if_asked(); }
  void on_pause(bool iteration_ended) override {
    checkpoint_.pause(iteration_ended, [&] { checkpoint_.saved().stage = current_stage_(); });
  }

 private:
  Checkpoint& checkpoint_;
  std::function<Stage()> current_stage_;
};

/// The state of a serial solve, kept in the checkpoint under a name. It starts from `initial`
/// unless `saved` is what refresh() once returned.
class CheckpointedState {
 public:
  CheckpointedState(Checkpoint& checkpoint, const std::optional<SavedSolve>& saved,
                    const std::string& name, State initial);

  /// Brings the copy in the checkpoint up to date, and returns what restores it.
  SavedSolve refresh();

  SerialState state;

 private:
  Trajectory copy_;
  Checkpoint::Section section_;
};

}  // namespace apint
