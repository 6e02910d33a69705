#include <cstdint>
#include <cstdlib>

#include "libcore/errors.hpp"
#include "suite/descriptor/read.hpp"

/// Any bytes give an InputError, or a descriptor whose resolved form reads back as itself.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace apint;
  static const FullRegistry registry = full_registry();
  // Little memory, so that large grids are refused and not built.
  const ReadContext context{.registry = registry, .bytes_per_rank = 64e6};
  std::string resolved;
  try {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    resolved = read_descriptor(parse_document(bytes, "first"), context).text;
  } catch (const InputError&) {
    return 0;
  }
  const Document written = parse_document(resolved, "second");
  if (read_descriptor(written, {.registry = registry, .examine = false}).text != resolved) {
    std::abort();
  }
  return 0;
}
