#pragma once

#include <string>
#include <vector>

#include "formulas/equation_text.hpp"

namespace apint::formulas {

bool is_complex(const EquationText& text, const std::string& field);

/// The real fields: a complex ψ is ψ_re and ψ_im.
std::vector<std::string> real_fields(const EquationText& text);

/// What is wrong with the domain, the number of fields or the names. No formula is read.
std::vector<TextFault> faults_of_outline(const EquationText& text);

/// A sentence for each name of the user's that takes the place of a built-in one.
std::vector<std::string> warnings_of_hidden_names(const EquationText& text);

}  // namespace apint::formulas
