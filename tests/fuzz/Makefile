# The libFuzzer targets; tests/fuzz/run calls this from the top folder. Only the readers are compiled
# again, with Clang and sanitizers. The equations and solvers come from the ordinary build.
BUILD = build
OUT = $(BUILD)/fuzz
CLANG = $(shell command -v ccache) clang++
FLAGS = -std=c++20 -O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
cached = $(subst ;, ,$(shell sed -n 's/^$(1):[A-Z]*=//p' $(BUILD)/CMakeCache.txt))
MPI_COMPILER = $(call cached,MPI_CXX_COMPILER)
MPI_HEADERS = -isystem $(call cached,MPI_CXX_HEADER_DIR) -isystem $(firstword \
  $(call cached,MPI_CXX_COMPILER_INCLUDE_DIRS) .) -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX
MPI_LIBRARIES = $(filter -L% -l%,$(shell $(MPI_COMPILER) -show))
ROOMS = $(patsubst %,$(BUILD)/libapint_%.a,suite integrators problems libcore)

objects = $(patsubst %,$(OUT)/objects/suite/%.o,$(1))
JSON = $(call objects,io/text io/document io/result_file)
$(OUT)/csv_fuzzer: $(call objects,io/text io/csv io/csv_cells)
$(OUT)/checkpoint_fuzzer: $(JSON) $(call objects,io/checkpoint_file)
$(OUT)/descriptor_fuzzer: $(JSON) $(call objects,io/reader io/keys io/faults present/declarations present/query \
  $(addprefix descriptor/,descriptor estimate initial read problem_keys run_keys solver_keys sweep))

$(OUT)/%_fuzzer: $(OUT)/objects/tests/fuzz/%_fuzzer.o $(ROOMS)
	clang++ $(FLAGS) -fsanitize=fuzzer -o $@ $(filter %.o,$^) $(ROOMS) $(MPI_LIBRARIES) \
	  $(shell pkg-config --libs fmt muparser fftw3)

.SECONDARY:
$(OUT)/objects/%.o: %.cpp
	@mkdir -p $(@D)
	$(CLANG) $(FLAGS) -fsanitize=fuzzer-no-link -I. -Iinclude $(MPI_HEADERS) -MMD -MP -c $< -o $@

-include $(shell find $(OUT)/objects -name '*.d' 2>/dev/null)
