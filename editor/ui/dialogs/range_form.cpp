#include "editor/ui/dialogs/range_form.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <QPushButton>

#include "editor/playback/controls.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

// Of the scale, either side of the value, until the user says otherwise.
constexpr double kFirstReach = 0.15;

// Two handles from 0 to 1. The fields beside it serve the keyboard.
class RangeSlider final : public QWidget {
 public:
  explicit RangeSlider(double mark) : mark_(mark) { setMinimumSize(120, 22); }

  std::array<double, 2> ends{};
  bool is_on = false;
  std::function<void(int end)> moved;

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const auto stroke = [&](QPointF from, QPointF to, const QColor& colour, double width) {
      painter.setPen(QPen(colour, width, Qt::SolidLine, Qt::RoundCap));
      painter.drawLine(from, to);
    };
    stroke(point(0), point(1), colour::kLine, 4);
    stroke(point(ends[0]), point(ends[1]), is_on ? colour::kSignal : colour::kLine.lighter(135), 4);
    stroke(point(mark_) - QPointF(0, 6), point(mark_) + QPointF(0, 6), colour::kDim, 1);
    painter.setPen(Qt::NoPen);
    painter.setBrush(is_on ? colour::kText : colour::kDim.darker(135));
    for (const double end : ends) painter.drawEllipse(point(end), 6, 6);
  }

  void mousePressEvent(QMouseEvent* event) override {
    held_ = position(event) > (ends[0] + ends[1]) / 2 ? 1 : 0;
    mouseMoveEvent(event);
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    ends.at(held_) =
        std::clamp(position(event), held_ == 0 ? 0 : ends[0], held_ == 0 ? ends[1] : 1);
    moved(held_);
    update();
  }

 private:
  static constexpr double kMargin = 7;

  QPointF point(double position) const {
    return {kMargin + position * (width() - 2 * kMargin), height() / 2.0};
  }
  double position(const QMouseEvent* event) const {
    return (event->position().x() - kMargin) / (width() - 2 * kMargin);
  }

  double mark_;
  int held_ = 0;
};

// As the program reads it back: by name unless that would be split.
std::string spell_option(const Input& input, int index) {
  const std::string& name = input.options[index];
  return name.find(',') == std::string::npos ? name : std::to_string(index);
}

}  // namespace

RangeForm::RangeForm(const std::vector<Input>& inputs, const std::map<std::string, Range>& ranges)
    : grid_(new QGridLayout(this)) {
  grid_->setContentsMargins(0, 0, 0, 0);
  grid_->setHorizontalSpacing(10);
  grid_->setVerticalSpacing(4);
  grid_->setColumnMinimumWidth(0, kLabelWidth);
  grid_->setColumnStretch(1, 1);
  for (const Input& input : inputs) {
    const bool is_trigger = input.type == Input::Type::kTrigger;
    if (input.type == Input::Type::kAudio || (is_trigger && input.default_value == 0)) continue;
    const auto found = ranges.find(input.name);
    const Range* given = found != ranges.end() ? &found->second : nullptr;
    auto* box = new QCheckBox(plain_caption(qt(input.name)) + (is_trigger ? " velocity" : ""));
    box->setObjectName("vary:" + qt(input.name));
    box->setToolTip(plain_tip(qt(input.about)));
    grid_->addWidget(box, static_cast<int>(rows_.size()), 0);
    rows_.push_back({input.name, box,
                     input.type == Input::Type::kChoice ? add_options(input, given, box)
                                                        : add_range(input, given, box)});
    box->setChecked(given != nullptr);
    connect(box, &QCheckBox::toggled, this, [this] { changed(); });
  }
  grid_->setRowStretch(static_cast<int>(rows_.size()), 1);
}

void RangeForm::touch(QCheckBox* box) { box->isChecked() ? changed() : box->setChecked(true); }

std::function<std::string()> RangeForm::add_range(const Input& input, const Range* given,
                                                  QCheckBox* box) {
  const Scale scale = scale_of(input);
  const auto spell = [input](double value) { return qt(spell_input(input, value)); };
  const double now = scale.position(input.default_value);
  const Range first = given != nullptr ? *given
                                       : Range{scale.value_at(std::max(0.0, now - kFirstReach)),
                                               scale.value_at(std::min(1.0, now + kFirstReach))};
  auto* slider = new RangeSlider(now);
  slider->setObjectName("range:" + qt(input.name));
  const std::array<QLineEdit*, 2> fields{
      make_field("low:" + qt(input.name), spell(first.min), 72),
      make_field("high:" + qt(input.name), spell(first.max), 72)};
  slider->ends = {scale.position(first.min), scale.position(first.max)};
  slider->moved = [=, this](int end) {
    fields.at(end)->setText(spell(scale.value_at(slider->ends.at(end))));
    touch(box);
  };
  connect(box, &QCheckBox::toggled, slider, [slider](bool on) {
    slider->is_on = on;
    slider->update();
  });
  const int row = static_cast<int>(rows_.size());
  grid_->addWidget(slider, row, 1);
  for (const int end : {0, 1}) {
    grid_->addWidget(fields.at(end), row, 2 + end);
    fields.at(end)->setAccessibleName((end == 0 ? "Lowest " : "Highest ") + qt(input.name));
    connect(fields.at(end), &QLineEdit::textEdited, this, [=, this](const QString& text) {
      try {
        const double typed = scale.position(input.parse(text.toStdString()));
        slider->ends.at(end) = std::clamp(typed, 0.0, 1.0);
        std::ranges::sort(slider->ends);
        slider->update();
      } catch (const Error&) {
        // It is half typed; if it stays so, the export says why.
      }
      touch(box);
    });
  }
  return [input, fields, scale] {
    const std::string low = fields[0]->text().toStdString();
    const std::string high = fields[1]->text().toStdString();
    // As the play view draws it.
    const bool in_octaves = scale.logarithmic && std::min(input.parse(low), input.parse(high)) > 0;
    return (input.parse(low) <= input.parse(high) ? low + ".." + high : high + ".." + low) +
           (in_octaves ? ":log" : "");
  };
}

std::function<std::string()> RangeForm::add_options(const Input& input, const Range* given,
                                                    QCheckBox* box) {
  auto* button = new QPushButton;
  button->setObjectName("options:" + qt(input.name));
  button->setAutoDefault(false);
  button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  button->setStyleSheet("text-align: left; padding-left: 8px");
  auto* menu = new QMenu(button);
  const auto show_chosen = [button, menu] {
    QStringList chosen;
    for (const QAction* action : menu->actions()) {
      if (action->isChecked()) chosen << action->text();
    }
    button->setText(chosen.size() == menu->actions().size() ? "Any option…" : chosen.join(", "));
  };
  for (int i = 0; i < std::ssize(input.options); ++i) {
    QAction* action = menu->addAction(plain_caption(qt(input.options[i])));
    action->setCheckable(true);
    action->setChecked(given == nullptr || (i >= given->min && i <= given->max));
    connect(action, &QAction::toggled, this, [=, this] {
      show_chosen();
      touch(box);
    });
  }
  show_chosen();
  connect(button, &QPushButton::clicked, menu,
          [button, menu] { menu->popup(button->mapToGlobal(button->rect().bottomLeft())); });
  grid_->addWidget(button, static_cast<int>(rows_.size()), 1, 1, 3);
  return [input, menu] {
    std::string list;
    for (int i = 0; i < std::ssize(input.options); ++i) {
      if (menu->actions().at(i)->isChecked())
        list += (list.empty() ? "" : ",") + spell_option(input, i);
    }
    if (list.empty()) throw Error("choose at least one option of '" + input.name + "'");
    return list;
  };
}

std::vector<std::string> RangeForm::variations() const {
  std::vector<std::string> texts;
  for (const Row& row : rows_) {
    if (row.box->isChecked()) texts.push_back(row.name + '=' + row.values());
  }
  return texts;
}

}  // namespace thrum::editor
