#include "suite/descriptor/load.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "libcore/errors.hpp"
#include "suite/descriptor/bundled.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/sweep.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

/// The descriptor inside a result, with its lines. A newer result is left for the reader to refuse.
Document unwrapped(Document document) {
  const Json& schema = member(document.root, "schema");
  if (!member(document.root, "descriptor").is_object() ||
      (schema.is_number() && schema > schema_version)) {
    return document;
  }
  Document inner{document.source, std::move(document.root["descriptor"]), {}};
  constexpr std::string_view prefix = "/descriptor";
  for (const auto& [pointer, line] : document.lines) {
    if (pointer.starts_with(prefix)) inner.lines.emplace(pointer.substr(prefix.size()), line);
  }
  return inner;
}

void put_lone_run_in_list(Document& document) {
  if (!member(document.root, "runs").is_object()) return;
  Json& runs = document.root["runs"];
  runs = Json::array({runs});
  constexpr std::string_view prefix = "/runs/";
  decltype(document.lines) moved;
  for (const auto& [pointer, line] : document.lines) {
    if (pointer.starts_with(prefix))
      moved.emplace("/runs/0/" + pointer.substr(prefix.size()), line);
  }
  document.lines.merge(moved);
}

Document open_descriptor(const std::string& argument, ReadContext& context) {
  std::error_code ignored;
  const fs::path path = argument;
  context.default_name = path.stem().string();
  context.folder.reset();
  if (!fs::exists(path, ignored) || fs::is_directory(path, ignored)) {
    std::vector<std::string> names;
    for (const BundledExperiment& experiment : bundled_experiments()) {
      if (experiment.name == argument) return parse_document(experiment.text, argument);
      names.emplace_back(experiment.name);
    }
    if (!fs::exists(path, ignored)) {
      throw InputError(
          fmt::format("{}: there is no such file or bundled experiment{}", printable(argument),
                      nearest_spelling(argument, names) ? suggestion(argument, names)
                                                        : "; `apint list` shows the experiments"));
    }
  }
  context.folder = path.parent_path();
  return unwrapped(read_document(path));
}

/// Tries every argument, so that one InputError has the faults of all.
template <class Load>
std::vector<Descriptor> load_each(const std::vector<std::string>& arguments, const Load& load) {
  std::vector<Descriptor> descriptors;
  std::vector<std::string> faults;
  for (const std::string& argument : arguments) {
    try {
      descriptors.push_back(load(argument));
    } catch (const InputError& error) {
      faults.emplace_back(error.what());
    }
  }
  if (!faults.empty()) throw InputError(fmt::format("{}", fmt::join(faults, "\n")));
  return descriptors;
}

}  // namespace

DescriptorSource source_of(const std::string& descriptor, std::vector<std::string> settings) {
  const std::size_t first = descriptor.find_first_not_of(" \t\r\n");
  if (first == std::string::npos || descriptor[first] != '{')
    return {.name = descriptor, .settings = std::move(settings)};
  return {.name = "result", .text = descriptor, .settings = std::move(settings)};
}

Descriptor load_descriptor(const DescriptorSource& source, ReadContext context) {
  if (source.text) context.folder = fs::path();
  Document document = source.text
                          ? unwrapped(parse_document(
                                *source.text, source.name.empty() ? "descriptor" : source.name))
                          : open_descriptor(source.name, context);
  try {
    put_lone_run_in_list(document);
    for (const std::string& setting : source.settings) {
      apply_setting(document.root, setting);
      put_lone_run_in_list(document);
    }
  } catch (const InputError& error) {
    throw InputError(document.source + ": " + error.what());
  }
  return read_descriptor(document, context);
}

Descriptor load_descriptor(const DescriptorSource& source, const FullRegistry& registry,
                           const Comm& comm) {
  const double bytes_per_rank = -comm.max(-memory_available(comm.node().size()));
  Descriptor descriptor;
  comm.on_root([&] {
    descriptor = load_descriptor(
        source, {.registry = registry, .ranks = comm.size(), .bytes_per_rank = bytes_per_rank});
  });
  comm.broadcast(descriptor.text);
  comm.together([&] {
    if (!comm.is_root()) descriptor = descriptor_from(Json::parse(descriptor.text), registry);
  });
  return descriptor;
}

std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         const ReadContext& context) {
  return load_each(arguments, [&](const std::string& name) {
    return load_descriptor({.name = name, .settings = settings}, context);
  });
}

std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         const FullRegistry& registry, const Comm& comm) {
  return load_each(arguments, [&](const std::string& name) {
    return load_descriptor({.name = name, .settings = settings}, registry, comm);
  });
}

Descriptor descriptor_from(Json json, const FullRegistry& registry, const std::string& source) {
  return read_descriptor({source, std::move(json), {}}, {.registry = registry, .examine = false});
}

}  // namespace apint
