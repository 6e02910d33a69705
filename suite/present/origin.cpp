#include "suite/present/origin.hpp"

#include <fmt/format.h>

#include "suite/result/derived.hpp"

namespace apint::present {

std::string machine_text(const Provenance& provenance) {
  std::string text = provenance.cpu.empty() ? "an unknown machine" : provenance.cpu;
  if (!provenance.cpu_model.empty()) text += " (" + provenance.cpu_model + ")";
  if (const Count cores = provenance.cores)
    text += fmt::format(", {} core{}", *cores, cores == 1 ? "" : "s");
  return text;
}

std::string day_text(const Provenance& provenance) {
  const std::string& date = provenance.date;
  return date.empty() ? "date unknown" : date.substr(0, date.find('T'));
}

std::string origin_text(const Provenance& provenance) {
  return machine_text(provenance) + ", " + day_text(provenance);
}

void put_origin(Table& table, const Provenance& provenance) {
  table.put({"machine", "machine", false, Since::v1_2}, {machine_text(provenance)});
  table.put({"date", "date", false, Since::v1_2}, {day_text(provenance)});
}

bool same_machine(const Result& a, const Result& b) {
  return &a == &b || (like_machines(a.provenance, b.provenance) &&
                      a.provenance.cpu_model == b.provenance.cpu_model);
}

}  // namespace apint::present
