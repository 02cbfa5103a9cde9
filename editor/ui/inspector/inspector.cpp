// The fields are made anew only when other ones are needed, so that the one in hand survives its
// own edits.
#include <QApplication>
#include <QBoxLayout>
#include <QEvent>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/formula_text.h"
#include "editor/ui/inspector/field.h"
#include "editor/ui/panels.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Change = Session::Change;
using Kind = Param::Kind;

// An input's default, described so that it gets a slider or a menu.
Param default_of_input(const Yaml& settings, const std::string& type) {
  const std::string help = "Where the input starts.";
  if (type == "choice") {
    std::vector<std::string> options;
    for (const Yaml& option : child(settings, "options").items) options.push_back(option.text);
    return Param::choice("default", options, help);
  }
  if (type == "trigger")
    return Param::number("default", Unit::kNone, 1, {0, 2},
                         "The velocity with which a render fires it.");
  Param param = Param::number("default", Unit::kNone, 0, {}, help);
  param.range.min = constant_value(child(settings, "min").text).value_or(param.range.min);
  param.range.max = std::max(param.range.min,
                             constant_value(child(settings, "max").text).value_or(param.range.max));
  param.default_value = std::clamp(0.0, param.range.min, param.range.max);
  for (const char* key : {"min", "max"}) {
    const auto bound = scan_quantity(child(settings, key).text);
    if (bound && param.unit == Unit::kNone) param.unit = bound->unit;
  }
  return param;
}

class Inspector final : public QWidget {
 public:
  explicit Inspector(Session& session) : session_(session) {
    setObjectName("inspector");
    setMinimumWidth(310);
    scroll_->setWidgetResizable(true);
    scroll_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    help_->setFixedHeight(66);
    help_->setAlignment(Qt::AlignTop);
    help_->setStyleSheet("padding: 6px 8px; border-top: 1px solid " + colour::kWell.name());
    QBoxLayout* column = make_column(this, 0, 0);
    column->addWidget(scroll_, 1);
    column->addWidget(help_);
    session.listen([this](Change change) {
      if (change <= Change::kBuilt) refresh(change == Change::kOpened);
    });
    connect(qApp, &QApplication::focusChanged, this,
            [this](QWidget* /*old*/, QWidget* now) { explain(now); });
    refresh(true);
  }

 protected:
  bool eventFilter(QObject* field, QEvent* event) override {
    if (event->type() == QEvent::Enter) explain(static_cast<QWidget*>(field));
    return false;
  }

 private:
  void explain(const QWidget* widget) {
    while (isAncestorOf(widget) && widget != this && widget->accessibleDescription().isEmpty())
      widget = widget->parentWidget();
    if (!isAncestorOf(widget) || widget == this) return;
    help_->setText(widget->accessibleDescription());
    help_->setToolTip(plain_tip(help_->text()));
  }

  const Box* box() const {
    return session_.selection().size() == 1 ? session_.diagram().find(session_.selection()[0])
                                            : nullptr;
  }
  const Yaml& value(const std::string& param) const {
    return value_of(session_.document().root(), *box(), param);
  }

  // The selection, if it is several nodes of one type, as a stack is.
  std::vector<std::string> listed() const {
    constexpr std::size_t kMaxListed = 64;
    std::vector<std::string> ids = session_.selection();
    const auto differs = [&](const std::string& id) {
      return session_.diagram().at(id).type.name != session_.diagram().at(ids[0]).type.name;
    };
    if (ids.size() < 2 || std::ranges::any_of(ids, differs)) return {};
    ids.resize(std::min(ids.size(), kMaxListed));
    return ids;
  }

  // Differs whenever the fields would.
  std::string signature() const {
    if (box() == nullptr) {
      std::string ids;
      for (const std::string& id : listed()) ids += ' ' + id;
      return ids;
    }
    std::string text = box()->id + ' ' + box()->type.name;
    if (box()->role == Box::Role::kInput) text += value("min").text + ' ' + value("max").text;
    for (const Yaml& option : value("options").items) text += ' ' + option.text;
    for (const Param& param : box()->type.params) {
      text +=
          ' ' + param.name + std::to_string(static_cast<int>(param.kind)) + describe(param.range);
      for (const std::string& option : param.options) text += ' ' + option;
      if (param.kind == Kind::kSignalList) text += std::to_string(value(param.name).items.size());
    }
    return text;
  }

  void refresh(bool anew) {
    if (const std::string now = signature(); std::exchange(signature_, now) != now || anew)
      rebuild();
    for (Field* field : fields_) field->refresh();
    QStringList causes;
    for (const Fault& fault : session_.faults()) {
      if (box() != nullptr && fault.box != box()->id) continue;
      causes << (box() != nullptr || fault.box.empty() ? sentence(fault.cause)
                                                       : qt(fault.box + ": " + fault.cause));
    }
    faults_->setText(causes.join("\n\n"));
    faults_->setVisible(!causes.isEmpty());
  }

  void rebuild() {
    const std::string id = box() != nullptr ? box()->id : "";
    const int scrolled =
        std::exchange(shown_, id) == id ? scroll_->verticalScrollBar()->value() : 0;
    // One of its fields may be the caller, and one that loses the focus may still make an edit.
    fields_.clear();
    if (QWidget* old = scroll_->takeWidget()) old->deleteLater();
    auto* page = new QWidget;
    column_ = make_column(page, 12, 4);
    faults_ = make_label("", "fault");
    box() != nullptr ? describe_box(*box()) : listed().empty() ? describe_patch() : list_boxes();
    column_->addStretch();
    scroll_->setWidget(page);
    for (Field* field : fields_) field->refresh();
    page->adjustSize();
    scroll_->verticalScrollBar()->setValue(scrolled);
    help_->setText(box() != nullptr ? "Type a number, with a unit if you like, or a formula such "
                                      "as 440 Hz * size. Drag a formula's numbers to change them."
                                    : "Select a box to see its settings.");
  }

  void add(Field* field) {
    if (field == nullptr) return;
    fields_.push_back(field);
    column_->addWidget(field);
    field->installEventFilter(this);
    for (QWidget* picture : field->findChildren<QWidget*>("picture"))
      picture->installEventFilter(this);
  }

  void add_heading(const QString& title, const QColor& tint, const std::string& help) {
    QLabel* label = make_label(title, "title");
    label->setStyleSheet("color: " + tint.name());
    column_->addWidget(label);
    if (!help.empty()) column_->addWidget(make_label(qt(help).remove('`'), "dim"));
    column_->addWidget(faults_);
    column_->addSpacing(6);
  }

  void add_setting(const std::string& key, const std::string& help) {
    const Slot slot{box()->id, key};
    add(make_text_field(
        key, help, [this, key] { return value(key).text; },
        [this, slot](const std::string& text) { session_.set_value(slot, text); }));
  }

  void describe_patch() {
    add_heading("Patch", colour::kText, "");
    for (const auto& [key, help] :
         {std::pair("name", "What the library and hosts call it."),
          {"about", "A line on how it sounds."},
          {"credit", "Whom its recordings come from."},
          {"duration", "How long a render lasts. Without it, until the sound has died away."}}) {
      const std::string name = key;
      add(make_text_field(
          name, help, [this, name] { return child(session_.document().root(), name).text; },
          [this, name](const std::string& text) {
            session_.edit("Change " + name, [&](Draft& draft) {
              if (trim(text).empty()) return erase(draft.change(), name);
              draft.section(name) = scalar(text);
            });
          }));
    }
  }

  void list_boxes() {
    const NodeType& type = session_.diagram().at(session_.selection()[0]).type;
    add_heading(qt(type.name), category_colour(type.category), "Choose one to see its settings.");
    for (const std::string& id : listed())
      column_->addWidget(make_button(plain_caption(qt(id)), [this, id] { session_.select({id}); }));
  }

  void describe_box(const Box& shown) {
    const bool is_input = shown.role == Box::Role::kInput;
    add_heading(
        qt(shown.type.name + (is_input ? " input" : "")),
        shown.role == Box::Role::kNode ? category_colour(shown.type.category) : colour::kText,
        shown.type.help);
    add(make_text_field(
        "name", "What formulas call it.", [this] { return box()->name; },
        [this, id = shown.id](const std::string& name) {
          session_.rename(id, std::string(trim(name)));
        }));
    if (is_input) return describe_input(shown);
    add(make_envelope_picture(session_, shown));
    for (const Param& param : shown.type.params) {
      add(make_field(session_, {shown.id, param.name}, param));
      for (int i = 0; param.kind == Kind::kSignalList && i < std::ssize(value(param.name).items);
           ++i) {
        add(make_field(session_, {shown.id, param.name, i}, param));
      }
    }
    if (shown.role != Box::Role::kNode) return;
    column_->addSpacing(6);
    add(make_field(
        session_, {shown.id, "bypass"},
        Param::flag("bypass", false, "Passes the node's audio input straight through.")));
    add_setting("about", "A note on what this node is for.");
    if (!shown.known && shown.type.name != "patch") add_setting("type", "The kind of node.");
  }

  void describe_input(const Box& input) {
    const std::string& type = input.type.name;
    if (type == "choice")
      add(make_field(session_, {input.id, "options"},
                     Param::names("options", 0, "What the menu offers.")));
    if (type != "audio")
      add(make_field(session_, {input.id, "default"},
                     default_of_input(settings_of(session_.document().root(), input), type)));
    if (type == "number") {
      add_setting("min", "The lowest value.");
      add_setting("max", "The highest value.");
      add_setting("midi", "What it takes from a MIDI note: note, freq, ratio, velocity or gate.");
    }
    if (type == "number" || type == "choice")
      add_setting("cc", "The MIDI controller that sweeps it.");
    if (type == "trigger")
      add_setting("note", "The one MIDI note that fires it; without one, any does.");
    add_setting("about", "What it does, for whoever plays the patch.");
  }

  Session& session_;
  QScrollArea* scroll_ = new QScrollArea;
  QLabel* help_ = make_label("", "dim");
  QLabel* faults_ = nullptr;
  QBoxLayout* column_ = nullptr;
  std::vector<Field*> fields_;
  std::string signature_;
  std::string shown_;
};

}  // namespace

QWidget* make_inspector(Session& session) { return new Inspector(session); }

}  // namespace thrum::editor
