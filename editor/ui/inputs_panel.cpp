// Moving an input here is playing, not editing: the text changes only on Keep.
#include <QBoxLayout>
#include <QComboBox>
#include <QFileInfo>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QSlider>

#include "editor/document/edits.h"
#include "editor/document/scale.h"
#include "editor/session.h"
#include "editor/ui/panels.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Change = Session::Change;
using Type = Input::Type;

std::string spelled(const Input& input, double value) {
  return input.type == Type::kChoice
             ? input.options[std::clamp<std::size_t>(value, 0, input.options.size() - 1)]
             : spell_value(as_param(input), value);
}

class InputsPanel final : public QWidget {
 public:
  explicit InputsPanel(Session& session) : session_(session) {
    setObjectName("inputs");
    setMinimumWidth(330);
    scroll_->setWidgetResizable(true);
    scroll_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (QPushButton* side : {patch_, other_}) side->setCheckable(true);
    keep_->setToolTip("Make these values the patch's defaults");
    reset_->setToolTip("Go back to the patch's defaults");
    QBoxLayout* head = make_row(nullptr, 0, 4);
    head->addWidget(make_label("INPUTS", "heading"), 1);
    presets_->setObjectName("presets");
    presets_->setPlaceholderText("Preset");
    connect(presets_, &QComboBox::activated, this, [this](int index) { play_preset(index); });
    head->addWidget(presets_);
    for (QPushButton* button : {patch_, other_, reset_, keep_}) head->addWidget(button);
    QBoxLayout* column = make_column(this, 8, 4);
    column->setContentsMargins(12, 6, 6, 6);
    column->addLayout(head);
    column->addWidget(scroll_, 1);
    session.listen([this](Change change) {
      if (change == Change::kBuilt || change == Change::kOpened || change == Change::kListening)
        refresh();
    });
    refresh();
  }

 protected:
  void resizeEvent(QResizeEvent* /*event*/) override { refresh(); }

 private:
  int columns() const { return std::max(1, width() / 270); }

  double value(const Input& input) const {
    const auto& moved = session_.player().moved_inputs();
    const auto found = moved.find(input.name);
    return found != moved.end() ? found->second : input.default_value;
  }

  void set(const Input& input, double to) {
    if (!session_.auditioned().empty()) session_.audition("");
    session_.player().set(input.name, to, input.type == Type::kTrigger);
    refresh();
  }

  void reset() {
    for (const Input& input : session_.inputs()) {
      if (session_.player().moved_inputs().contains(input.name))
        session_.player().reset(input.name, input.default_value);
    }
    refresh();
  }

  void play_preset(int index) {
    const Preset preset = session_.presets().at(index);
    for (std::size_t i = 0; i < preset.values.size(); ++i) {
      const Input& input = session_.inputs()[i];
      if (preset.values[i] && input.type != Type::kTrigger) set(input, *preset.values[i]);
    }
    presets_->setCurrentIndex(-1);
  }

  void keep() {
    session_.edit("Keep inputs", [&](Draft& draft) {
      for (const Input& input : session_.inputs()) {
        if (static_cast<float>(value(input)) != static_cast<float>(input.default_value))
          set_value(draft, {input.name, "default"}, spelled(input, value(input)));
      }
    });
  }

  void refresh() {
    std::string signature = std::to_string(columns()) + alternatives(names_of(session_.presets()));
    for (const Input& input : session_.inputs()) {
      signature += input.name + describe(input.range) + input.about +
                   std::to_string(static_cast<int>(input.type)) +
                   spell_number(input.default_value, 9) + alternatives(input.options);
    }
    if (std::exchange(signature_, signature) != signature) rebuild();
    for (const auto& show : shows_) show();

    const std::string& auditioned = session_.auditioned();
    const std::string& other = auditioned.empty() ? session_.original() : auditioned;
    other_->setText(other == session_.original()
                        ? "Original"
                        : plain_caption(QFileInfo(qt(other)).completeBaseName().left(18)));
    other_->setToolTip(plain_tip(qt(other)));
    other_->setChecked(!auditioned.empty());
    patch_->setChecked(auditioned.empty());
    for (QPushButton* side : {patch_, other_}) side->setVisible(!other.empty());
    const bool moved = !session_.player().moved_inputs().empty();
    reset_->setEnabled(moved);
    keep_->setEnabled(moved && session_.depth() == 1);
  }

  void rebuild() {
    if (QWidget* old = scroll_->takeWidget()) old->deleteLater();
    shows_.clear();
    presets_->clear();
    for (const Preset& preset : session_.presets()) presets_->addItem(qt(preset.name));
    presets_->setVisible(presets_->count() > 0);
    auto* page = new QWidget;
    QBoxLayout* column = make_column(page, 0, 6);
    auto* pads = new QGridLayout;
    auto* grid = new QGridLayout;
    grid->setHorizontalSpacing(12);
    grid->setVerticalSpacing(4);
    column->addLayout(pads);
    column->addLayout(grid);
    for (const Input& input : session_.inputs()) {
      if (input.type == Type::kAudio) continue;
      const bool is_pad = input.type == Type::kTrigger;
      QWidget* control = is_pad ? make_pad(input) : make_control(input);
      control->setObjectName(qt(input.name));
      control->setToolTip(
          plain_tip(qt(input.about) + (is_pad ? "\nSpace fires every trigger." : "")).trimmed());
      QGridLayout* home = is_pad ? pads : grid;
      const int across = is_pad ? 2 * columns() : columns();
      home->addWidget(control, home->count() / across, home->count() % across);
    }
    pads->setColumnStretch(2 * columns(), 1);
    for (int i = 0; i < columns(); ++i) grid->setColumnStretch(i, 1);
    if (pads->count() + grid->count() == 0)
      column->addWidget(make_label(
          "To play a parameter from here, choose Expose as Input in its ⋯ menu.", "dim"));
    column->addStretch();
    scroll_->setWidget(page);
  }

  QWidget* make_pad(const Input& input) {
    QPushButton* pad = make_button(qt(input.name), {}, "pad");
    connect(pad, &QPushButton::pressed, this,
            [this, input] { set(input, input.default_value > 0 ? input.default_value : 1); });
    return pad;
  }

  QWidget* make_control(const Input& input) {
    auto* control = new QWidget;
    QBoxLayout* row = make_row(control, 0, 4);
    QLabel* name = make_label(fontMetrics().elidedText(qt(input.name), Qt::ElideRight, 84));
    name->setFixedWidth(84);
    row->addWidget(name);
    if (input.type == Type::kChoice) {
      auto* menu = new QComboBox;
      menu->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
      for (const std::string& option : input.options) menu->addItem(qt(option));
      connect(menu, &QComboBox::activated, this, [this, input](int index) { set(input, index); });
      shows_.emplace_back([this, input, menu] { menu->setCurrentIndex(value(input)); });
      row->addWidget(menu, 1);
      return control;
    }
    const Scale scale = whole_scale(as_param(input), input.default_value);
    QSlider* slider = make_slider(
        [this, input, scale](double position) {
          set(input, parse_quantity(spelled(input, scale.value_at(position))));
        },
        {});
    slider->setAccessibleName(qt(input.name));
    QLineEdit* edit = make_line_edit([this, input](const std::string& text) {
      try {
        set(input, input.parse(text));
      } catch (const Error& error) {
        session_.notify(error.cause());
        refresh();
      }
    });
    edit->setFixedWidth(input.unit == Unit::kNone ? 54 : 70);
    shows_.emplace_back([this, input, scale, slider, edit] {
      show_position(slider, scale.position(value(input)));
      show_text(edit, spelled(input, value(input)));
    });
    row->addWidget(slider, 1);
    row->addWidget(edit);
    return control;
  }

  Session& session_;
  QScrollArea* scroll_ = new QScrollArea;
  QComboBox* presets_ = new QComboBox;
  QPushButton* patch_ = make_button("Patch", [this] {
    session_.audition("");
    session_.player().fire();
  });
  QPushButton* other_ = make_button("Original", [this] {
    session_.auditioned().empty() ? session_.audition(session_.original())
                                  : session_.player().fire();
    refresh();
  });
  QPushButton* reset_ = make_button(
      "Reset", [this] { reset(); }, "flat");
  QPushButton* keep_ = make_button(
      "Keep", [this] { keep(); }, "flat");
  std::vector<std::function<void()>> shows_;
  std::string signature_;
};

}  // namespace

QWidget* make_inputs_panel(Session& session) { return new InputsPanel(session); }

}  // namespace thrum::editor
