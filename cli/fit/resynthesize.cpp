// thrum resynthesize, which repeats the second half of `fit texture`.
#include "analysis/fit/methods.h"
#include "analysis/fit/texture/statistics_file.h"
#include "analysis/fit/texture/texture.h"
#include "base/files/files.h"
#include "base/files/protected_files.h"
#include "base/text.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

struct ResynthesizeFlags {
  std::string statistics;
  std::string output;
  ImpositionOptions imposition;
};

int resynthesize(const ResynthesizeFlags& flags) {
  const TextureStatistics target = decode_statistics(read_file(flags.statistics), flags.statistics);
  if (!lower_case(flags.output).ends_with(".ogg")) {
    throw UsageError("--output: the sound is Ogg Vorbis, so its name must end in .ogg");
  }
  refuse_to_overwrite(flags.output, {flags.statistics});
  StagedFile file(flags.output);
  SynthesizedTexture sound;
  {
    Progress bar("synthesising");
    sound = synthesize_texture(target, flags.imposition,
                               [&](double fraction) { bar.update(fraction); });
  }
  file.write(sound.vorbis);
  file.commit();
  for (const std::string& line : sound.report) say(line);
  say("wrote " + flags.output);
  return 0;
}

}  // namespace

void resynthesize_command(Command& command) {
  auto& flags = command.storage<ResynthesizeFlags>();
  command.describe("Makes new sound from the statistics that `fit texture` stored.",
                   "With the flags of the fit it gives the fit's own sound again.");
  command.text("STATISTICS", "", flags.statistics, "A -statistics.safetensors file.").required();
  command.text("-o,--output", "FILE", flags.output, "The .ogg file to write.").required();
  declare_imposition(command, flags.imposition);
  command.action([&flags] { return resynthesize(flags); });
}

}  // namespace thrum::cli
