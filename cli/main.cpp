#include "apint/program.hpp"

int main(int argc, char** argv) {
  return apint::run_program(argc, argv);
}
