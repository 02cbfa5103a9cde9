// The fields of single values and of lists.
#include "editor/ui/inspector/field.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QSlider>
#include <algorithm>

#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/excerpts.h"
#include "editor/document/scale.h"
#include "editor/ui/inspector/formula_edit.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Kind = Param::Kind;

constexpr int kLabelWidth = 88;
constexpr int kValueWidth = 74;
constexpr int kMenuWidth = 24;

QLabel* make_name(const QString& name) {
  QLabel* label = make_label("");
  label->setFixedWidth(kLabelWidth);
  label->setText(label->fontMetrics().elidedText(name, Qt::ElideRight, kLabelWidth));
  return label;
}

std::string joined(const Yaml& value) {
  std::string text = value.text;
  for (const Yaml& item : value.items) text += (text.empty() ? "" : ", ") + item.text;
  return text;
}

class TextField final : public Field {
 public:
  TextField(const std::string& label, std::function<std::string()> get,
            const std::function<void(const std::string&)>& set)
      : get_(std::move(get)), edit_(make_line_edit(set)) {
    edit_->setAccessibleName(qt(label));
    QBoxLayout* row = make_row(this, 0, 4);
    row->addWidget(make_name(qt(label)));
    row->addWidget(edit_, 1);
    row->addSpacing(kMenuWidth + row->spacing());
  }

  void refresh() override { show_text(edit_, get_()); }

 private:
  std::function<std::string()> get_;
  QLineEdit* edit_;
};

// A name, the controls that a subclass adds, and a menu.
class ParamField : public Field {
 public:
  ParamField(Session& session, Slot slot, Param param)
      : session_(session), slot_(std::move(slot)), param_(std::move(param)) {
    const QString name = slot_.index >= 0      ? QString("    %1").arg(slot_.index + 1)
                         : param_.name.empty() ? "plays"
                                               : qt(param_.name);
    setAccessibleName(name);
    row_->addWidget(make_name(name));
    QPushButton* more = make_button(
        "⋯", [this] { show_menu(); }, "flat");
    more->setFixedWidth(kMenuWidth);
    more->setAccessibleName("More for " + name);
    row_->addWidget(more);
    setContextMenuPolicy(Qt::CustomContextMenu);
    connect(this, &QWidget::customContextMenuRequested, this, [this] { show_menu(); });
  }

 protected:
  void add(QWidget* control, int stretch = 0) {
    control->setAccessibleName(accessibleName());
    row_->insertWidget(row_->count() - 1, control, stretch);
  }

  const Yaml& value() const {
    return value_of(session_.document().root(), session_.diagram().at(slot_.box), slot_.param,
                    slot_.index);
  }
  void set(const std::string& text, bool continues = false) {
    session_.set_value(slot_, text, continues);
  }

  void edit(const std::string& name, const std::function<void(Yaml&)>& change) {
    session_.edit(name + ' ' + slot_.param, [&](Draft& draft) {
      change(draft.value(draft.diagram()->at(slot_.box), slot_.param));
    });
  }

  Session& session_;
  const Slot slot_;
  const Param param_;

 private:
  void show_menu() {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const bool whole_list = param_.kind == Kind::kSignalList && slot_.index < 0;
    const bool of_node = session_.diagram().at(slot_.box).role == Box::Role::kNode && !whole_list;
    menu->addAction("Reset", this,
                    [this] { set(slot_.index >= 0 && param_.unit == Unit::kGain ? "1" : ""); })
        ->setEnabled(value().kind != Yaml::Kind::kNull);
    const auto offer = [&](const char* text, const char* verb, auto change, bool enabled) {
      const auto run = [this, verb, change] {
        session_.edit(verb + slot_.param, [&](Draft& draft) { change(draft, slot_); });
      };
      menu->addAction(text, this, run)->setEnabled(of_node && enabled);
    };
    offer("Expose as Input", "Expose ", expose_as_input,
          takes_wire(param_) && mentions_in(param_, value()).empty());
    offer("Randomise on Each Hit", "Randomise ", randomise_on_hit,
          param_.kind == Kind::kSignal || slot_.index >= 0);
    if (slot_.index >= 0) {
      menu->addAction("Remove", this, [this] {
        edit("Shorten", [&](Yaml& list) { list.items.erase(list.items.begin() + slot_.index); });
      });
    }
    menu->popup(mapToGlobal(QPoint(width() - menu->sizeHint().width(), height())));
  }

  QBoxLayout* row_ = make_row(this, 0, 4);
};

// A slider for as long as the value is a number; a formula takes the whole width, and as many
// lines as it needs.
class NumberField final : public ParamField {
 public:
  NumberField(Session& session, const Slot& slot, const Param& param)
      : ParamField(session, slot, param) {
    add(slider_, 1);
    add(edit_, 1);
    edit_->setMinimumWidth(kValueWidth);
    connect(edit_, &QLineEdit::textEdited, this, [this](const QString& text) {
      if (text.size() > 8) show_slider(false);
    });
    const bool has_default = param.kind != Kind::kAudio && param.kind != Kind::kTrigger;
    edit_->setPlaceholderText(has_default ? qt(spell_value(param, param.default_value, 4))
                                          : "not wired");
  }

  void refresh() override {
    const std::string text = joined(value());
    const std::optional<double> number = text.empty() ? param_.default_value : constant_value(text);
    const bool slides = number && (text.empty() || is_number(text)) &&
                        param_.kind != Kind::kAudio && param_.kind != Kind::kTrigger;
    show_text(edit_, text);
    if (!edit_->isModified()) {
      show_slider(slides);
      show_formula(text);
    }
    if (!slides || !number || text == slid_to_) return;
    const bool of_input = session_.diagram().at(slot_.box).role == Box::Role::kInput;
    scale_ = (of_input ? whole_scale : fitting_scale)(param_, *number);
    show_position(slider_, scale_.position(*number));
    slid_to_.reset();
  }

 private:
  void show_formula(const std::string& text) {
    const bool shown = !text.empty() && !is_number(text);
    if (shown && formula_ == nullptr) add(formula_ = new FormulaEdit(session_, slot_, param_), 1);
    if (formula_ == nullptr) return;
    formula_->show_formula(text);
    formula_->setVisible(shown);
    edit_->setVisible(!shown);
  }

  void show_slider(bool shown) {
    slider_->setVisible(shown);
    edit_->setMaximumWidth(shown ? kValueWidth : QWIDGETSIZE_MAX);
  }

  // A logarithmic scale ends in 0, where the range has it.
  void slide(double position) {
    const bool off = position == 0 && scale_.logarithmic && param_.range.min <= 0;
    slid_to_ = spell_value(param_, off ? 0 : scale_.value_at(position));
    set(*slid_to_, true);
  }

  Scale scale_;
  FormulaEdit* formula_ = nullptr;
  std::optional<std::string> slid_to_;  // while the slider is the author of the value, it stays put
  QSlider* slider_ =
      make_slider([this](double position) { slide(position); }, [this] { session_.end_gesture(); });
  QLineEdit* edit_ = make_line_edit([this](const std::string& text) { set(text); });
};

class ChoiceField final : public ParamField {
 public:
  ChoiceField(Session& session, const Slot& slot, const Param& param)
      : ParamField(session, slot, param) {
    add(menu_, 1);
    menu_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    connect(menu_, &QComboBox::activated, this,
            [this] { set(menu_->currentData().toString().toStdString()); });
  }

  void refresh() override {
    menu_->clear();
    for (const std::string& option : param_.options) menu_->addItem(qt(option), qt(option));
    const QString text = qt(value().text);
    if (!text.isEmpty() && menu_->findData(text) < 0) menu_->addItem("← " + text, text);
    menu_->setCurrentIndex(text.isEmpty() ? static_cast<int>(param_.default_value)
                                          : menu_->findData(text));
  }

 private:
  QComboBox* menu_ = new QComboBox;
};

class FlagField final : public ParamField {
 public:
  FlagField(Session& session, const Slot& slot, const Param& param)
      : ParamField(session, slot, param) {
    add(box_, 1);
    connect(box_, &QCheckBox::clicked, this, [this](bool on) {
      set(on == (param_.default_value != 0) ? "" : on ? "true" : "false");
    });
  }

  void refresh() override {
    try {
      box_->setChecked(value().flag(""));
    } catch (const Error&) {
      box_->setChecked(param_.default_value != 0);
    }
  }

 private:
  QCheckBox* box_ = new QCheckBox;
};

// Names or files, with commas between them.
class WordsField final : public ParamField {
 public:
  WordsField(Session& session, const Slot& slot, const Param& param)
      : ParamField(session, slot, param) {
    add(edit_, 1);
    edit_->setPlaceholderText(param.kind == Kind::kFile ? "no file" : "names, with commas between");
    if (param.kind == Kind::kFile) add(make_button("Choose…", [this] { browse(); }));
  }

  void refresh() override { show_text(edit_, joined(value())); }

 private:
  void store(const std::vector<std::string>& items) {
    if (items.empty() || (items.size() == 1 && param_.kind == Kind::kFile))
      return set(items.empty() ? "" : items[0]);
    edit("Change", [&](Yaml& list) { list = words(items); });
  }

  void type(const std::string& text) {
    if (param_.kind == Kind::kFile && value().items.empty()) return set(text);
    std::vector<std::string> items;
    for (const QString& item : qt(text).split(',')) {
      if (!item.trimmed().isEmpty()) items.push_back(item.trimmed().toStdString());
    }
    store(items);
  }

  // Without exec(), since an outside edit may take this field away while the dialog is open.
  void browse() {
    auto* dialog =
        new QFileDialog(this, "Choose a File", QFileInfo(qt(session_.document().path())).path());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(param_.max_items > 1 ? QFileDialog::ExistingFiles
                                             : QFileDialog::ExistingFile);
    connect(dialog, &QFileDialog::filesSelected, this, [this](const QStringList& files) {
      std::vector<std::string> names;
      for (const QString& file : files)
        names.push_back(name_from(session_.document().path(), file.toStdString()));
      store(names);
    });
    dialog->open();
  }

  QLineEdit* edit_ = make_line_edit([this](const std::string& text) { type(text); });
};

// The head of a signal list, whose entries have fields of their own.
class ListField final : public ParamField {
 public:
  ListField(Session& session, const Slot& slot, const Param& param)
      : ParamField(session, slot, param) {
    add(count_, 1);
    add(lengthen_);
  }

  void refresh() override {
    count_->setText(value().items.empty() ? "none"
                                          : QString("%1 in all").arg(value().items.size()));
    lengthen_->setEnabled(value().items.size() < param_.max_items);
  }

 private:
  QLabel* count_ = make_label("", "dim");
  QPushButton* lengthen_ = make_button("Add", [this] {
    edit("Lengthen", [&](Yaml& list) {
      list = list_of(list.items);
      list.items.push_back(
          scalar(spell_number(std::clamp(1.0, param_.range.min, param_.range.max))));
    });
  });
};

Field* field_for(Session& session, const Slot& slot, const Param& param) {
  switch (param.kind) {
    case Kind::kChoice:
      return new ChoiceField(session, slot, param);
    case Kind::kFlag:
      return new FlagField(session, slot, param);
    case Kind::kFile:
    case Kind::kNames:
      return new WordsField(session, slot, param);
    case Kind::kTable:
      return make_table_field(session, slot, param);
    default:
      if (param.kind == Kind::kSignalList && slot.index < 0)
        return new ListField(session, slot, param);
      return new NumberField(session, slot, param);
  }
}

}  // namespace

Field* make_field(Session& session, const Slot& slot, const Param& param) {
  Field* field = field_for(session, slot, param);
  field->setObjectName(qt(slot.param) + (slot.index < 0 ? "" : QString::number(slot.index + 1)));
  field->setAccessibleDescription(
      qt(param.name.empty() ? param.help : param.name + ": " + param.help));
  return field;
}

Field* make_text_field(const std::string& label, const std::string& help,
                       std::function<std::string()> get,
                       const std::function<void(const std::string&)>& set) {
  auto* field = new TextField(label, std::move(get), set);
  field->setObjectName(qt(label));
  field->setAccessibleDescription(qt(label + ": " + help));
  return field;
}

}  // namespace thrum::editor
