#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace apint {

/// The known word that `word` is most likely a slip for.
std::optional<std::string> nearest_spelling(std::string_view word,
                                            std::span<const std::string> known);

/// The end of a message about an unknown word: "; did you mean …?" or "; expected one of …".
std::string spelling_hint(std::string_view word, std::span<const std::string> known);

}  // namespace apint
