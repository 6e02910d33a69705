#include "suite/descriptor/load.hpp"

#include <fmt/format.h>

#include "libcore/errors.hpp"
#include "suite/descriptor/bundled.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/sweep.hpp"
#include "suite/io/result_file.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

/// The descriptor inside a result, with its lines. A newer result is left for the reader to refuse.
Document unwrapped(Document document) {
  if (!at(document.root, "descriptor").is_object() ||
      number_at(document.root, "schema") > schema_version) {
    return document;
  }
  Document inner{document.source, std::move(document.root["descriptor"]), {}};
  constexpr std::string_view prefix = "/descriptor";
  for (const auto& [pointer, line] : document.lines) {
    if (pointer.starts_with(prefix)) inner.lines.emplace(pointer.substr(prefix.size()), line);
  }
  return inner;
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
                      nearest_word(argument, names) ? suggestion(argument, names)
                                                    : "; `apint list` shows the experiments"));
    }
  }
  context.folder = path.parent_path();
  return unwrapped(read_document(path));
}

}  // namespace

std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         ReadContext context) {
  std::vector<Descriptor> descriptors;
  std::vector<std::string> faults;
  for (const std::string& argument : arguments) {
    try {
      Document document = open_descriptor(argument, context);
      try {
        for (const std::string& setting : settings) apply_setting(document.root, setting);
      } catch (const InputError& error) {
        throw InputError(document.source + ": " + error.what());
      }
      descriptors.push_back(read_descriptor(document, context));
    } catch (const InputError& error) {
      faults.emplace_back(error.what());
    }
  }
  if (!faults.empty()) throw InputError(fmt::format("{}", fmt::join(faults, "\n")));
  return descriptors;
}

std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         const Registry& registry, const Comm& comm) {
  const double bytes_per_rank = -comm.max(-memory_available(comm.node().size()));
  std::vector<Descriptor> descriptors(arguments.size());
  comm.on_root([&] {
    descriptors = load_descriptors(
        arguments, settings,
        {.registry = registry, .ranks = comm.size(), .bytes_per_rank = bytes_per_rank});
  });
  for (std::size_t j = 0; j < descriptors.size() && comm.size() > 1; ++j) {
    std::string text = descriptors[j].resolved.dump();
    comm.broadcast(text);
    comm.together([&] {
      if (!comm.is_root()) descriptors[j] = descriptor_from(Json::parse(text), registry);
    });
  }
  return descriptors;
}

Descriptor descriptor_from(Json json, const Registry& registry, const std::string& source) {
  return read_descriptor({source, std::move(json), {}}, {.registry = registry, .examine = false});
}

}  // namespace apint
