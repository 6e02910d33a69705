# Writes OUTPUT, which holds each descriptor under SOURCE/experiments as a string.
file(GLOB files ${SOURCE}/experiments/*.json)
file(GLOB studies ${SOURCE}/experiments/studies/*.json)
set(entries "")
foreach(file ${files} ${studies})
  get_filename_component(name ${file} NAME_WLE)
  file(READ ${file} text)
  string(APPEND entries "      {\"${name}\", R\"descriptor(${text})descriptor\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"suite/descriptor/bundled.hpp\"

std::span<const apint::BundledExperiment> apint::bundled_experiments() {
  static const BundledExperiment all[] = {
${entries}  };
  return all;
}
")
