#include "suite/present/scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace apint::present {
namespace {

std::string log_scale(char name, double least, double most) {
  double low = std::log10(least);
  double high = std::log10(most);
  const double margin = std::max(0.05 * (high - low), (0.7 - (high - low)) / 2);
  low -= margin;
  high += margin;
  const bool narrow = high - low < 1.8;
  const bool plain = low > -3.5 && high < 4.5;
  const int stride = 1 + static_cast<int>((high - low) / (name == 'x' ? 7 : 9));
  std::vector<std::string> ticks;
  for (int power = static_cast<int>(std::floor(low)); power <= high; ++power) {
    for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit) {
      const double value = digit * std::pow(10.0, power);
      const bool major = digit == 1 ? power % stride == 0 : narrow && (digit == 2 || digit == 5);
      std::string label = fmt::format("10^{{{}{}}}", power < 0 ? "−" : "", std::abs(power));
      if (digit > 1) label = fmt::format("{}×{}", digit, label);
      if (plain) label = fmt::format("{:g}", value);
      ticks.push_back(fmt::format("'{}' {:g}{}", major ? label : "", value, major ? "" : " 1"));
    }
  }
  return fmt::format("set {0}range [{1:g}:{2:g}]\nset logscale {0}\nset {0}tics ({3})\n", name,
                     std::pow(10.0, low), std::pow(10.0, high), fmt::join(ticks, ", "));
}

std::string linear_scale(char name, double least, double most, bool whole) {
  const double size = std::max(std::abs(least), std::abs(most));
  const bool flat = most - least <= std::max(1e-5 * size, 1e-100);
  const double margin = !flat ? 0.04 * (most - least) : whole || size < 1e-100 ? 1 : 0.1 * size;
  const double rough = (most - least + 2 * margin) / 7;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  double step = 10 * power;
  for (const double digit : {5.0, 2.0, 1.0}) step = digit * power >= rough ? digit * power : step;
  return fmt::format("unset logscale {0}\nset {0}range [{1:.9g}:{2:.9g}]\nset {0}tics {3:g}\n",
                     name, least - margin, most + margin, whole ? std::max(step, 1.0) : step);
}

}  // namespace

std::string scale_commands(char name, bool log, const std::vector<double>& values) {
  const double huge = log ? 1e250 : 1e30;
  double least = log ? 1 : 0;
  double most = least;
  if (!values.empty()) {
    least =
        std::clamp(*std::min_element(values.begin(), values.end()), log ? 1 / huge : -huge, huge);
    most = std::clamp(*std::max_element(values.begin(), values.end()), least, huge);
  }
  const bool whole =
      std::all_of(values.begin(), values.end(), [](double v) { return v == std::round(v); });
  return log ? log_scale(name, least, most) : linear_scale(name, least, most, whole);
}

}  // namespace apint::present
