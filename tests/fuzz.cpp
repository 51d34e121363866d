// libFuzzer's entry point. MINI_FUZZ chooses what reads the bytes: "reader", "expression" or
// "solution". Bad input must end in an Error; anything else that escapes is a finding.
#include "extras/app/instantiation.h"
#include "extras/globals/reading/full_reader.h"

namespace {

using namespace mini;

constexpr const char* kVariables = R"(<instance format="XCSP3" type="CSP">
  <variables>
    <var id="y"> -3..3 </var>
    <array id="q" size="[4]"> 1..4 </array>
    <array id="x" size="[2][2]"> <domain for="x[0][]"> 0 7 </domain> </array>
  </variables>
  <constraints> <intension> )";
constexpr const char* kEnd = " </intension> </constraints> </instance>";

// The solver checks each solution that it finds, so a short run also tests the flattening.
void solve(const std::string& xml) {
  Options options;
  options.timeLimit = 0.003;
  Solver(Model::parse(xml), options).solve();
}

void check(const std::string& solution) {
  const FullInstance instance = readFullInstance(cat(kVariables, "lt(div(q[0],y),q[1])", kEnd),
                                                 "instance");
  checkSolution(instance, readLog(solution, "solution"), "solution");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const std::string target = std::getenv("MINI_FUZZ");
  try {
    if (target == "solution") check(bytes);
    else solve(target == "reader" ? bytes : cat(kVariables, bytes, kEnd));
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
