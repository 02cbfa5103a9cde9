// The table of fit methods. The `fit` commands, and with them the editor's forms, come from it;
// `fit auto` and studies pick from it by name.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/fit/result.h"
#include "analysis/recordings/read_recordings.h"
#include "base/feedback.h"
#include "base/options.h"

namespace thrum {

struct ImpositionOptions;

// A method with its options set. `patch_path` names the patch and its assets; nothing is written.
using Fitter = std::function<FitResult(std::span<const Recording> recordings,
                                       const std::string& patch_path, const FitProgress& progress)>;

struct FitMethod {
  std::string name;
  std::string summary;  // one line
  std::string details;
  std::string recordings_help;
  // Adds the method's options. The fitter reads them when it runs, so the set must outlive it.
  Fitter (*declare)(OptionSet& set);
};

const std::vector<FitMethod>& fit_methods();

// These two throw Error. `settings` are a method and its options, such as "modal --modes 20".
const FitMethod& find_fit_method(const std::string& name);
Fitter configure_fit(std::string_view settings);

// Reads the files and folders, fits them, and writes the patch and its assets. A path that cannot
// be written is refused before the work starts. Throws Error.
FitResult fit_files(const Fitter& fit, std::span<const std::string> inputs,
                    const std::string& patch_path, const Feedback& feedback,
                    const FitProgress& progress, Excerpt excerpt = {});

// The options of texture synthesis, which `fit texture` shares with `resynthesize`.
void declare_imposition(OptionSet& set, ImpositionOptions& options);

}  // namespace thrum
