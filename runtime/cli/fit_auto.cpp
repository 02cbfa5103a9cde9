// thrum fit auto
#include "analysis/fit/auto.h"
#include "runtime/cli/fit.h"

namespace thrum::cli {

void fit_auto_command(Command& command) {
  using Kind = std::optional<SoundKind>;
  auto& options = command.storage<AutoOptions>();
  command.describe("Turns any recording into a patch, by the method that suits it best.",
                   "It tells a hit, a set of takes and a texture apart, tries the methods for "
                   "that kind, and prints how each did.");
  declare_fit(command, "Audio files or folders: one hit, takes of a hit, or a texture.",
              [&options](std::span<const Recording> recordings, const std::string& patch_path,
                         const FitProgress& progress) -> FitResult {
                // A folder that cannot be written should stop it before the work.
                static_cast<void>(StagedFile(patch_path));
                options.patch_path = patch_path;
                return fit_auto(recordings, options, progress);
              });
  command.choice<Kind>("--kind", options.kind,
                       {{"ringing", SoundKind::kRingingHit},
                        {"dry", SoundKind::kDryHit},
                        {"takes", SoundKind::kTakes},
                        {"texture", SoundKind::kTexture}},
                       "What the recordings hold (default: the sound decides).");
}

}  // namespace thrum::cli
