#include "analysis/study/make/make.h"

#include <fmt/core.h>

#include "analysis/study/make/sources.h"
#include "base/files/file_size.h"
#include "base/files/files.h"
#include "base/limits.h"

namespace thrum::study {

void make_study(const std::string& path, const std::string& recordings, const Folder& folder,
                const Feedback& feedback, const std::function<void(double)>& progress) {
  check_file_size(path, kMaxPatchBytes);
  const Design design = parse_design(read_file(path), path);
  check_folder(folder);
  double done = 0;
  Sources sources = find_sources(design, {path, recordings, folder.patches()},
                                 {feedback.say, feedback.warn, [&] { progress(done); }});
  sources.progress = [&](double fraction) { progress(done = 0.9 * fraction); };
  RenderedStudy rendered = render_study(design, sources);
  const std::size_t clips = rendered.clips.size();
  const double lufs = rendered.key.loudness_lufs;
  const Written written = write_study(std::move(rendered), folder,
                                      [&](double fraction) { progress(0.9 + 0.1 * fraction); });
  feedback.say(fmt::format("wrote {} clips at {:.1f} LUFS{}", clips, lufs,
                           lufs < design.loudness_lufs ? ", the loudest at which none clips" : ""));
  if (!written.is_new) {
    feedback.say(
        fmt::format("the clips and questions are those of edition {}, whose answers still count",
                    written.edition));
  } else if (written.edition > 1) {
    feedback.say(fmt::format(
        "the clips or questions changed, so this is edition {}; answers to earlier ones "
        "keep their keys, and are reported apart",
        written.edition));
  }
}

}  // namespace thrum::study
