// The open patch as an export sees it: saved or not, with its inputs where they stand.
#pragma once

#include <QString>
#include <map>
#include <string>

#include "runtime/offline/render.h"

namespace thrum::editor {

class Session;

struct ExportSource {
  QString path;   // of the patch in the editor
  QString file;   // to give to the program: that, or a copy of the same name
  QString score;  // a file of the curves that inputs follow, if any do
  RenderJob job;
  QString category;
  bool is_endless = false;
  std::vector<Input> free_inputs;       // that the score leaves alone
  std::map<std::string, Range> ranges;  // that hits draw from
};

// Any files go into `folder`. Throws Error for a patch with a fault.
ExportSource prepare_export(Session& session, const QString& folder);

}  // namespace thrum::editor
