// Renders all the clips of a study and lays them out on pages.
#pragma once

#include <vector>

#include "analysis/study/key.h"
#include "analysis/study/make/clips.h"

namespace thrum::study {

struct RenderedStudy {
  Key key;                   // without its edition, id and tokens
  std::vector<Audio> clips;  // one for each of its stimuli, matched in loudness
};

// The same design and sources give the same clips. Throws Error.
RenderedStudy render_study(const Design& design, const Sources& sources);

}  // namespace thrum::study
