// Moving an input here is playing, not editing: the text changes only on Keep or Save.
#include <QBoxLayout>
#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QSlider>

#include "editor/ui/panels.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Type = Input::Type;

class InputsPanel final : public QWidget {
 public:
  explicit InputsPanel(Instrument& instrument)
      : instrument_(instrument), session_(instrument.session()) {
    setObjectName("inputs");
    setMinimumWidth(330);
    scroll_->setWidgetResizable(true);
    scroll_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    keep_->setToolTip("Make these values the patch's defaults");
    reset_->setToolTip("Go back to the patch's defaults");
    QBoxLayout* head = make_row(nullptr, 0, 4);
    head->addWidget(make_label("INPUTS", "heading"), 1);
    presets_->setObjectName("presets");
    presets_->setPlaceholderText("Preset");
    connect(presets_, &QComboBox::activated, this,
            [this](int index) { instrument_.play_preset(index); });
    head->addWidget(presets_);
    for (QPushButton* button : {reset_, keep_}) head->addWidget(button);
    QBoxLayout* column = make_column(this, 8, 4);
    column->setContentsMargins(12, 6, 6, 6);
    column->addLayout(head);
    column->addWidget(scroll_, 1);
    instrument.listen([this] { refresh(); });
    refresh();
  }

 protected:
  void resizeEvent(QResizeEvent* /*event*/) override { refresh(); }

 private:
  int columns() const { return std::max(1, width() / 270); }
  double value(const Input& input) const { return instrument_.controls().value(input); }

  void refresh() {
    const std::string signature = std::to_string(columns()) +
                                  alternatives(names_of(session_.presets())) +
                                  signature_of(session_.inputs());
    if (std::exchange(signature_, signature) != signature) rebuild();
    for (const auto& show : shows_) show();
    presets_->setCurrentIndex(instrument_.preset());
    reset_->setEnabled(instrument_.can_reset());
    keep_->setEnabled(!instrument_.controls().moved.empty() && session_.depth() == 1);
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
    connect(pad, &QPushButton::pressed, this, [this, input] { instrument_.fire(input); });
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
      connect(menu, &QComboBox::activated, this, [this, input](int index) {
        instrument_.set({{input.name, index}});
      });
      shows_.emplace_back([this, input, menu] { menu->setCurrentIndex(value(input)); });
      row->addWidget(menu, 1);
      return control;
    }
    const Scale scale = scale_of(input);
    QSlider* slider = make_slider(
        [this, input](double position) {
          instrument_.set({{input.name, value_at(input, position)}});
        },
        {});
    slider->setAccessibleName(qt(input.name));
    QLineEdit* edit =
        make_line_edit([this, input](const std::string& text) { instrument_.type(input, text); });
    edit->setFixedWidth(input.unit == Unit::kNone ? 54 : 70);
    shows_.emplace_back([this, input, scale, slider, edit] {
      show_position(slider, scale.position(value(input)));
      show_text(edit, spell_input(input, value(input)));
    });
    row->addWidget(slider, 1);
    row->addWidget(edit);
    return control;
  }

  Instrument& instrument_;
  Session& session_;
  QScrollArea* scroll_ = new QScrollArea;
  QComboBox* presets_ = new QComboBox;
  QPushButton* reset_ = make_button(
      "Reset", [this] { instrument_.reset(); }, "flat");
  QPushButton* keep_ = make_button(
      "Keep", [this] { instrument_.keep(); }, "flat");
  std::vector<std::function<void()>> shows_;
  std::string signature_;
};

}  // namespace

QWidget* make_inputs_panel(Instrument& instrument) { return new InputsPanel(instrument); }

}  // namespace thrum::editor
