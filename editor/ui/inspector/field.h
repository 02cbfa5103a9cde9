// One control of the inspector, which shows a part of the patch and edits it.
#pragma once

#include <QWidget>
#include <functional>
#include <string>

#include "editor/session.h"

namespace thrum::editor {

class Field : public QWidget {
 public:
  // Shows the patch as it now is. The field's box is still there, with the same parameters.
  virtual void refresh() = 0;
};

// The control that suits the kind of the slot's parameter.
Field* make_field(Session& session, const Slot& slot, const Param& param);

// For text that no descriptor describes, such as a name or an input's bounds.
Field* make_text_field(const std::string& label, const std::string& help,
                       std::function<std::string()> get,
                       const std::function<void(const std::string&)>& set);

// Rows under a table's columns, with a picture to drag if the columns' units suggest one.
Field* make_table_field(Session& session, const Slot& slot, const Param& param);

// A picture of a table to drag or draw in: a spectrum if it has a frequency and a gain, and a curve
// if it starts with a time and a value. Null for any other. `picked` is told the row in hand.
Field* make_table_picture(Session& session, const Slot& slot, const Param& param,
                          std::function<void(int)> picked);
// Likewise for a node with the times `attack` and `decay`.
Field* make_envelope_picture(Session& session, const Box& box);

}  // namespace thrum::editor
