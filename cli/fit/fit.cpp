#include "cli/fit/fit.h"

#include "cli/framework/console.h"

namespace thrum::cli {

int run_fit(const FitFlags& flags, const Fitter& fitter, const std::string& activity) {
  const std::string path =
      flags.output.empty() ? default_patch_path(flags.inputs[0]) : flags.output;
  FitResult result;
  {
    Progress bar(activity);
    result = fit_files(
        fitter, flags.inputs, path, console_feedback(),
        [&](double fraction) { bar.update(fraction); }, flags.excerpt);
  }
  for (const std::string& line : result.report) say(line);
  for (const std::string& warning : result.warnings) warn(warning);
  say(describe_written(result, path));
  return 0;
}

void declare_fit(Command& command, const FitMethod& method) {
  command.describe(method.summary, method.details);
  auto& flags = command.storage<FitFlags>();
  command.texts("RECORDING", "", flags.inputs, method.recordings_help).required();
  command.text("-o,--output", "PATCH", flags.output,
               "The patch to write; its assets go beside it (default RECORDING-STEM.yaml).");
  command.action(
      [&flags, fitter = method.declare(command)] { return run_fit(flags, fitter, "fitting"); });
  declare_excerpt(command, flags.excerpt);
}

}  // namespace thrum::cli
