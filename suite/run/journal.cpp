#include "suite/run/journal.hpp"

#include <fmt/format.h>

#include <fstream>

#include "libcore/errors.hpp"
#include "libcore/fields.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/result_file.hpp"
#include "suite/run/signals.hpp"

namespace apint {
namespace {

/// The keys that decide what is computed.
Json essentials(Json descriptor) {
  for (const char* key : {"description", "figures", "claims", "tuning"}) descriptor.erase(key);
  return descriptor;
}

/// A few numbers that change with the code of an equation, which the descriptor does not show.
std::vector<double> signature_of(const ProblemSpec& spec) {
  const Problem problem = spec.build();
  State u(problem.modes());
  for (std::size_t j = 0; j < u.size(); ++j)
    u[j] = std::polar(1.0, static_cast<double>(j * j % 1009));
  State slope(u.size());
  problem.nonlinear(u, slope);
  const auto digest = [](std::span<const double> values) {
    double sum = 0;
    for (std::size_t j = 0; j < values.size(); ++j)
      sum += std::abs(values[j]) * static_cast<double>(1 + j % 7);
    return sum;
  };
  return {digest(problem.frequencies), digest(problem.damping), digest(parts_of(slope)),
          digest(initial_values(spec, problem))};
}

}  // namespace

Journal::Journal(const Comm& comm, const Descriptor& descriptor, const Registry& registry,
                 CheckpointOptions options)
    : comm_(comm),
      name_(descriptor.name),
      options_(std::move(options)),
      next_save_(now() + options_.interval) {
  // Entries are made now, since adding a key moves the others.
  notes_ = {{"descriptor", nullptr},       {"signatures", nullptr}, {"build", nullptr},
            {"references", Json::array()}, {"runs", Json::array()}, {"stage", nullptr}};
  if (!is_saved()) return;
  std::string text;
  comm.on_root([&] {
    require_writable_folder(*options_.folder);
    open(descriptor, registry);
    if (reader_) text = notes_.dump();
  });
  comm.broadcast(text);
  is_resumed_ = !text.empty();
  if (is_resumed_ && !comm.is_root()) notes_ = Json::parse(text);
}

std::filesystem::path Journal::path() const {
  return *options_.folder / (name_ + ".checkpoint");
}

void Journal::open(const Descriptor& descriptor, const Registry& registry) {
  notes_["descriptor"] = essentials(descriptor.resolved);
  std::vector<double> signatures;
  for (const auto& problem : problems_of(descriptor)) {
    for (const double number : signature_of(*problem)) signatures.push_back(number);
  }
  notes_["signatures"] = signatures;
  if (std::error_code ignored; !std::filesystem::exists(path(), ignored)) return;

  const std::string source = path().string();
  try {
    if (!std::filesystem::is_regular_file(path()))
      throw InputError(source + ": the checkpoint is not a file");
    const Json& saved =
        reader_.emplace(std::make_unique<std::ifstream>(path(), std::ios::binary), source).notes();
    // Reading it again fills in the keys that later versions have added.
    const Json theirs =
        essentials(descriptor_from(at(saved, "descriptor"), registry, source).resolved);
    if (const Json changes = Json::diff(theirs, notes_["descriptor"]); !changes.empty()) {
      throw InputError(
          fmt::format("{}: the checkpoint is from another descriptor, which differs at {}", source,
                      text_at(changes[0], "path")));
    }
    for (std::size_t j = 0; j < signatures.size(); ++j) {
      const auto then = number_at(saved, fmt::format("signatures.{}", j));
      if (then && std::abs(*then - signatures[j]) > 1e-9 * std::abs(*then)) {
        throw InputError(source +
                         ": the checkpoint is from a program in which this equation was different");
      }
    }
    if (!at(saved, "references").is_array() || !at(saved, "runs").is_array()) {
      throw InputError(source + ": the checkpoint is damaged: its notes are incomplete");
    }
    for (const char* key : {"build", "references", "runs", "stage"}) notes_[key] = at(saved, key);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}. It is left as it is; move it away, or name another folder, to start afresh",
        error.what()));
  }
}

Journal::Entry::Entry(Journal& journal, std::string name, Trajectory& trajectory, bool restore)
    : journal_(journal), name_(std::move(name)) {
  if (restore) {
    journal.comm_.on_root([&] {
      journal.reader_.value().seek(
          {name_, static_cast<std::uint64_t>(trajectory.slices()), trajectory.modes()});
    });
    trajectory.fill_from_root([&](Modes u) { journal.reader_->read(u); });
  }
  journal.trajectories_[name_] = &trajectory;
}

void Journal::pause(bool due, const std::function<void()>& refresh) {
  std::array news{StopSignals::requested() ? 1.0 : 0.0,
                  comm_.is_root() && now() >= next_save_ ? 1.0 : 0.0};
  comm_.max(news);
  const bool stops = news[0] != 0;
  if (stops) StopSignals::acknowledge();
  if (is_saved() && (due || stops || news[1] != 0)) {
    const double start = now();
    if (refresh) refresh();
    save();
    // However large the file, periodic saves take a twentieth of the time at most.
    next_save_ =
        now() + std::max(options_.interval, options_.interval > 0 ? 20 * (now() - start) : 0);
  }
  if (!stops) return;
  throw SharedFailure(is_saved() ? fmt::format("{}; the same command goes on from {}",
                                               stopped_by_signal, path().string())
                                 : stopped_by_signal,
                      false);
}

void Journal::save() {
  std::optional<CheckpointWriter> writer;
  comm_.on_root([&] {
    reader_.reset();
    std::vector<CheckpointSection> sections;
    for (const auto& [name, trajectory] : trajectories_) {
      sections.push_back(
          {name, static_cast<std::uint64_t>(trajectory->slices()), trajectory->modes()});
    }
    writer.emplace(path(), notes_, sections);
  });
  for (const auto& entry : trajectories_) {
    entry.second->visit_on_root([&](int /*slice*/, ConstModes u) { writer->write(u); });
  }
  comm_.on_root([&] { writer->commit(); });
}

SavedMarch::SavedMarch(Journal& journal, const Json& saved, const std::string& name, State initial)
    : state{.u = std::move(initial)},
      copy_(journal.comm(), 1, state.u.size()),
      entry_(journal, name, copy_, !saved.is_null()) {
  if (saved.is_null()) return;
  state.done = std::max(0, saved.at("done").get<int>());
  state.diverged = saved.at("diverged").get<bool>();
  state.seconds = saved.at("seconds").get<double>();
  if (copy_.holds(0)) state.u.assign(copy_[0].begin(), copy_[0].end());
  journal.comm().broadcast(std::as_writable_bytes(std::span(state.u)));
}

Json SavedMarch::refresh() {
  if (copy_.holds(0)) std::copy(state.u.begin(), state.u.end(), copy_[0].begin());
  return {{"done", state.done}, {"diverged", state.diverged}, {"seconds", state.seconds}};
}

}  // namespace apint
