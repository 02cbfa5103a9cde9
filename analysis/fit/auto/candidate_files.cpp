#include "analysis/fit/auto/candidate_files.h"

#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "base/files/output_folder.h"
#include "base/json.h"
#include "base/text.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// "modal --residue noise" becomes "modal-residue-noise".
std::string folder_name(const std::string& method) {
  std::string name;
  for (const std::string& word : split_words(method))
    name += (name.empty() ? "" : "-") + word.substr(word.starts_with("--") ? 2 : 0);
  return name;
}

}  // namespace

AutoFit fit_auto_keeping(std::span<const Recording> recordings, AutoOptions options,
                         const std::string& folder, const FitProgress& progress) {
  std::vector<std::string> sources;
  for (const Recording& recording : recordings) sources.push_back(recording.path);
  OutputFolders folders;
  folders.make(folder);
  std::map<std::string, fs::path> written;
  options.on_candidate = [&](const std::string& method, const FitResult& result) {
    const fs::path patch = folder_name(method) / fs::path(options.patch_path).filename();
    folders.make(folder / patch.parent_path());
    write_fit(result, (folder / patch).string(), sources);
    written[method] = patch;
  };
  AutoFit fit = fit_auto(recordings, options, progress);

  std::vector<MethodTrial> listed = fit.trials;
  std::erase_if(listed, [&](const MethodTrial& trial) { return !written.contains(trial.method); });
  const auto entry = [&](const MethodTrial& trial) {
    return fmt::format(
        R"({{"method": {}, "patch": {}, "likeness": {:.1f}, "variety": {:.2f}, "replay": {:.2f}, )"
        R"("bytes": {}, "score": {:.1f}, "kept": {}}})",
        json_string(trial.method), json_string(written[trial.method].generic_string()),
        trial.likeness, trial.variety, trial.replayed, trial.bytes, trial.score,
        trial.method == fit.trials[fit.chosen].method);
  };
  write_file((fs::path(folder) / "candidates.json").string(),
             json_array(listed, entry, ",\n ") + '\n');
  return fit;
}

}  // namespace thrum
