// Lays out the play view, and holds its head, with the presets, and its panel for mutating.
#include <QBoxLayout>
#include <QComboBox>
#include <QDragEnterEvent>
#include <QFileInfo>
#include <QInputDialog>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <QSlider>
#include <QTimer>

#include "base/yaml/edit/tree.h"
#include "editor/ui/panels.h"
#include "editor/ui/play/icons.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/play/parts.h"
#include "editor/ui/play/remembered.h"

namespace thrum::editor {
namespace {

constexpr int kSideWidth = 286;

// The patch's name over what it is, each cut short to one line.
class Title final : public QWidget {
 public:
  explicit Title(Instrument& instrument) {
    setFixedHeight(46);
    instrument.listen([this, &instrument] {
      const Document& patch = instrument.session().document(0);
      name_ = sentence(child(patch.root(), "name").text).simplified();
      if (name_.isEmpty())
        name_ = sentence(QFileInfo(qt(patch.path())).completeBaseName().toStdString());
      about_ = qt(child(patch.root(), "about").text).simplified();
      if (std::ranges::count(instrument.session().inputs(), Input::Type::kAudio, &Input::type) > 0)
        about_ += "  (It listens to the device's input, which Audio and MIDI Settings turns on.)";
      setAccessibleName(name_);
      setToolTip(plain_tip(about_));
      update();
    });
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    const auto write = [&](const QString& text, Qt::Alignment where, const QColor& ink) {
      painter.setPen(ink);
      painter.drawText(rect().adjusted(2, 0, 0, 0), where,
                       painter.fontMetrics().elidedText(text, Qt::ElideRight, width() - 8));
    };
    write(about_, Qt::AlignBottom, colour::kDim);
    QFont large = font();
    large.setPixelSize(22);
    large.setBold(true);
    painter.setFont(large);
    write(name_, about_.isEmpty() ? Qt::AlignVCenter : Qt::AlignTop, colour::kText);
  }

 private:
  QString name_;
  QString about_;
};

QPushButton* make_named_button(const QString& text, const QString& name, const QString& tip,
                               const std::function<void()>& pressed, const char* look = "") {
  QPushButton* button = make_button(text, pressed, look);
  button->setObjectName(name);
  button->setToolTip(tip);
  return button;
}

QWidget* make_preset_bar(Instrument& instrument) {
  auto* bar = new QWidget;
  auto* menu = new QComboBox;
  menu->setObjectName("preset");
  menu->setAccessibleName("Preset");
  menu->setFixedSize(190, 26);
  QObject::connect(menu, &QComboBox::activated, bar,
                   [&instrument](int index) { instrument.play_preset(index); });
  const auto step = [&instrument, menu](int by) {
    const int from = menu->currentIndex() < 0 && by < 0 ? 0 : menu->currentIndex();
    instrument.play_preset((from + by + menu->count()) % menu->count());
  };
  QAbstractButton* previous =
      make_icon_button(Icon::kPrevious, "previous preset", "Previous preset", [step] { step(-1); });
  QAbstractButton* next =
      make_icon_button(Icon::kNext, "next preset", "Next preset", [step] { step(1); });
  QPushButton* save = make_named_button(
      "Save Preset…", "save preset", "Store these values in the patch, under a name",
      [&instrument, bar] {
        const QString name = QInputDialog::getText(bar, "Save Preset", "Name").simplified();
        if (!name.isEmpty()) instrument.save_preset(name.toStdString());
      });
  QAbstractButton* remove = make_icon_button(
      Icon::kClose, "delete preset", "Delete this preset",
      [&instrument, menu] { instrument.remove_preset(menu->currentText().toStdString()); });
  QBoxLayout* row = make_row(bar, 0, 4);
  for (QWidget* part : std::initializer_list<QWidget*>{previous, menu, next, remove, save})
    row->addWidget(part);
  instrument.listen([=, &instrument] {
    const Session& session = instrument.session();
    QStringList names;
    for (const Preset& preset : session.presets()) names << qt(preset.name);
    if (menu->property("names").toStringList() != names) {
      menu->setProperty("names", names);
      menu->clear();
      menu->addItems(names);
    }
    menu->setPlaceholderText("Presets");
    menu->setCurrentIndex(instrument.preset());
    for (QWidget* part : std::initializer_list<QWidget*>{previous, menu, next, remove})
      part->setVisible(!names.isEmpty());
    remove->setEnabled(menu->currentIndex() >= 0);
    save->setEnabled(std::ranges::any_of(session.inputs(), holds_value));
  });
  return bar;
}

QBoxLayout* make_snapshots(Instrument& instrument) {
  QBoxLayout* row = make_row(nullptr, 0, 0);
  for (const int side : {0, 1}) {
    const QString letter = side == 0 ? "A" : "B";
    QPushButton* button = make_named_button(
        letter, "side " + letter, "Two settings to compare; the A key switches",
        [&instrument, side] {
          instrument.side() == side ? instrument.set({}) : instrument.switch_side();
        },
        side == 0 ? "first" : "last");
    button->setCheckable(true);
    instrument.listen(
        [&instrument, button, side] { button->setChecked(instrument.side() == side); });
    row->addWidget(button);
  }
  QPushButton* copy = make_named_button(
      "", "copy side", "Copy this side to the other",
      [&instrument] { instrument.copy_to_other_side(); }, "flat");
  QPushButton* reset = make_named_button(
      "Reset", "reset inputs", "Go back to the patch's defaults, with no ranges or curves",
      [&instrument] { instrument.reset(); }, "flat");
  QPushButton* keep = make_named_button(
      "Keep", "keep inputs", "Make these values the patch's defaults",
      [&instrument] { instrument.keep(); }, "flat");
  row->addSpacing(4);
  row->addWidget(copy);
  row->addStretch();
  row->addWidget(reset);
  row->addWidget(keep);
  instrument.listen([=, &instrument] {
    copy->setText(instrument.side() == 0 ? "A → B" : "B → A");
    reset->setEnabled(instrument.can_reset());
    keep->setEnabled(!instrument.controls().moved.empty());
  });
  return row;
}

QWidget* make_mutation_panel(Instrument& instrument, QSettings& settings) {
  auto* panel = new QWidget;
  make_panel_head(panel, "EXPLORE")->addStretch();
  QPushButton* mutate = make_named_button(
      "Mutate", "mutate", "Nudge every input that is not locked, and play (M)",
      [&instrument] { instrument.mutate(); }, "accent");
  mutate->setMinimumHeight(38);
  mutate->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Expanding);
  mutate->setMaximumHeight(46);
  QLabel* percent = make_label("");
  percent->setFixedWidth(42);
  percent->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  QSlider* amount = make_remembered_slider(
      settings, "mutation", instrument.mutation, [&instrument, percent](double position) {
        instrument.mutation = position;
        percent->setText(QString::asprintf("%.0f %%", 100 * position));
      });
  amount->setAccessibleName("Amount of mutation");
  QBoxLayout* row = make_row(nullptr, 0, 8);
  row->addWidget(make_label("Amount", "dim"));
  row->addWidget(amount, 1);
  row->addWidget(percent);
  auto* column = static_cast<QBoxLayout*>(panel->layout());
  column->addWidget(mutate, 9);
  column->addSpacing(4);
  column->addLayout(row);
  column->addStretch(1);
  column->addLayout(make_snapshots(instrument));
  instrument.listen([&instrument, mutate] { mutate->setEnabled(instrument.can_mutate()); });
  return panel;
}

class PlayView final : public QWidget {
 public:
  PlayView() {
    setObjectName("play_view");
    setAttribute(Qt::WA_StyledBackground);
    setFocusPolicy(Qt::ClickFocus);
    setAcceptDrops(true);
  }

 protected:
  // A take that is let go of here was not meant to be fitted. Other drops are the window's.
  void dragEnterEvent(QDragEnterEvent* event) override {
    const auto* source = qobject_cast<QWidget*>(event->source());
    event->setAccepted(source != nullptr && isAncestorOf(source));
  }
  void dragMoveEvent(QDragMoveEvent* event) override { event->ignore(); }
  void dropEvent(QDropEvent* event) override { event->accept(); }
};

}  // namespace

QBoxLayout* make_panel_head(QWidget* panel, const QString& heading) {
  panel->setProperty("look", "panel");
  panel->setAttribute(Qt::WA_StyledBackground);
  QBoxLayout* head = make_row();
  if (!heading.isEmpty()) head->addWidget(make_label(heading, "heading"));
  make_column(panel, 10)->addLayout(head);
  return head;
}

QString display_name(const Input& input) { return sentence(input.name).replace('_', ' '); }

QWidget* make_play_view(Instrument& instrument, QSettings& settings, const QString& takes_folder) {
  auto* view = new PlayView;
  remember_variations(instrument, settings, view);
  QBoxLayout* head = make_row();
  head->addWidget(new Title(instrument), 1);
  head->addWidget(make_preset_bar(instrument));

  QWidget* pad = make_xy_pad(instrument);
  QWidget* mutation = make_mutation_panel(instrument, settings);
  pad->setFixedWidth(kSideWidth);
  mutation->setFixedWidth(kSideWidth);
  QBoxLayout* controls = make_row(nullptr, 0, 8);
  controls->addWidget(make_input_cards(instrument), 1);
  controls->addWidget(pad);
  instrument.listen([pad] { pad->setVisible(pad->isEnabled()); });

  auto* plots = new QWidget;
  make_panel_head(plots, "");
  plots->layout()->setContentsMargins(4, 2, 4, 3);
  plots->layout()->setSpacing(0);
  plots->layout()->addWidget(make_scope(instrument.session()));
  QBoxLayout* results = make_row(nullptr, 0, 8);
  results->addWidget(plots, 1);
  results->addWidget(make_curve_editor(instrument), 1);
  results->addWidget(mutation);

  QBoxLayout* column = make_column(view, 12, 8);
  column->setContentsMargins(12, 10, 12, 10);
  column->addLayout(head);
  column->addLayout(controls, 9);
  column->addLayout(results, 5);
  column->addWidget(make_take_strip(instrument, takes_folder));

  auto* learner = new QTimer(view);
  QObject::connect(learner, &QTimer::timeout, view, [&instrument] { instrument.poll_learning(); });
  instrument.listen([&instrument, learner] {
    if (instrument.learning().empty()) return learner->stop();
    if (!learner->isActive()) learner->start(25);
  });
  return view;
}

}  // namespace thrum::editor
