#include "editor/ui/browser/tile.h"

#include <QApplication>
#include <QDrag>
#include <QMimeData>
#include <QMouseEvent>
#include <QPainter>
#include <QUrl>

#include "editor/ui/browser/thumbnails.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

void draw_line(QPainter& painter, const QRect& box, const QString& text, const QColor& colour,
               int pixels, bool bold = false) {
  QFont font = QApplication::font();
  font.setPixelSize(pixels);
  font.setBold(bold);
  painter.setFont(font);
  painter.setPen(colour);
  painter.drawText(box, Qt::AlignVCenter,
                   painter.fontMetrics().elidedText(text, Qt::ElideRight, box.width()));
}

}  // namespace

Tile::Tile(QWidget* parent, Match sound, Look look, Thumbnails& thumbnails, const Actions& actions)
    : QPushButton(parent),
      sound_(std::move(sound)),
      look_(look),
      thumbnails_(thumbnails),
      actions_(actions),
      star_(new IconButton(IconButton::Icon::kStar, "Favourite", 22,
                           [this] { actions_.star(sound_); })) {
  const Example& example = sound_.example;
  setObjectName((look == Look::kRow ? "row:" : "") + example.name);
  setAccessibleName(title());
  setToolTip(
      plain_tip(QStringList{title(), example.about, example.tags.join(", ")}.join('\n').trimmed()));
  setFocusPolicy(Qt::StrongFocus);
  setAttribute(Qt::WA_Hover);
  star_->setParent(this);
  if (look == Look::kCard) {
    play_ =
        new IconButton(IconButton::Icon::kPlay, "Listen", 28, [this] { actions_.listen(sound_); });
    play_->setParent(this);
    play_->setFocusPolicy(Qt::NoFocus);
  }
  connect(this, &QPushButton::clicked, this,
          [this] { (look_ == Look::kCard ? actions_.open : actions_.listen)(sound_); });
}

int Tile::height_of(Look look) { return look == Look::kCard ? 118 : 40; }

void Tile::show_state(bool is_heard, bool is_favourite) {
  star_->show_on(is_favourite);
  if (std::exchange(is_heard_, is_heard) != is_heard) update();
}

QString Tile::title() const {
  return sound_.example.name + (sound_.option.isEmpty() ? "" : ": " + sound_.option);
}

QColor Tile::hue() const {
  static const QHash<QString, int> kHues{
      {"Footsteps", 34}, {"Impacts", 176}, {"Weapons", 2},    {"Doors", 48},   {"Foley", 140},
      {"Weather", 212},  {"Water", 194},   {"Fire", 18},      {"People", 325}, {"Animals", 85},
      {"Machines", 235}, {"Music", 290},   {"Interface", 262}};
  const auto found = kHues.find(sound_.example.group);
  return found == kHues.end() ? colour::kSignal : QColor::fromHsl(*found, 135, 165);
}

void Tile::resizeEvent(QResizeEvent* /*event*/) {
  star_->move(width() - (look_ == Look::kCard ? 30 : 23), look_ == Look::kCard ? 58 : 16);
  if (play_ != nullptr) play_->move(10, 16);
}

void Tile::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  look_ == Look::kCard ? paint_card(painter) : paint_row(painter);
}

void Tile::paint_card(QPainter& painter) {
  painter.setPen(hasFocus() || is_heard_ ? hue() : underMouse() ? colour::kDim : colour::kRaised);
  painter.setBrush(colour::kPanel);
  painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 7, 7);
  painter.setRenderHint(QPainter::Antialiasing, false);
  const Waveform* waveform = thumbnails_.find(sound_);
  // A hit is over at once, so there is nothing to stop.
  play_->show_on(is_heard_ && (waveform == nullptr || waveform->is_long()));
  draw_waveform(painter, QRect(48, 10, width() - 60, 40), waveform ? *waveform : Waveform(), hue());
  draw_line(painter, {12, 59, width() - 44, 20}, title(), colour::kText, 13, true);
  draw_line(painter, {12, 79, width() - 24, 16}, sound_.example.about, colour::kDim, 11);
  const QString length = waveform == nullptr || waveform->frames == 0 ? ""
                         : waveform->is_endless
                             ? "endless"
                             : spell_duration(waveform->seconds()) + (waveform->is_cut ? "+" : "");
  const QRect foot(12, 96, width() - 24, 15);
  draw_line(painter, foot.adjusted(0, 0, -52, 0), sound_.example.tags.mid(0, 4).join("  ·  "),
            faded(hue(), 0.85), 10);
  painter.setPen(colour::kDim);
  painter.drawText(foot, Qt::AlignRight | Qt::AlignVCenter, length);
}

void Tile::paint_row(QPainter& painter) {
  painter.setPen(hasFocus() ? QPen(colour::kLine) : QPen(Qt::NoPen));
  painter.setBrush(is_heard_      ? faded(hue(), 0.2)
                   : underMouse() ? colour::kRaised
                                  : Qt::transparent);
  painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4);
  painter.setRenderHint(QPainter::Antialiasing, false);
  draw_line(painter, {6, 2, width() - 8, 17}, title(), colour::kText, 12);
  const Waveform* waveform = thumbnails_.find(sound_);
  draw_waveform(painter, QRect(6, 21, width() - 34, 14), waveform ? *waveform : Waveform(),
                is_heard_ ? hue() : hue().darker(125));
}

void Tile::mousePressEvent(QMouseEvent* event) {
  pressed_at_ = event->pos();
  QPushButton::mousePressEvent(event);
}

void Tile::mouseMoveEvent(QMouseEvent* event) {
  if (!isDown() ||
      (event->pos() - pressed_at_).manhattanLength() < QApplication::startDragDistance())
    return QPushButton::mouseMoveEvent(event);
  setDown(false);
  auto* urls = new QMimeData;
  urls->setUrls({QUrl::fromLocalFile(sound_.example.path)});
  // The parent outlives this tile, which a drop may cause to be replaced.
  auto* drag = new QDrag(parentWidget());
  drag->setMimeData(urls);
  drag->setPixmap(grab());
  drag->setHotSpot(pressed_at_);
  drag->exec(Qt::CopyAction);
}

void Tile::mouseDoubleClickEvent(QMouseEvent* event) {
  if (look_ == Look::kRow && event->button() == Qt::LeftButton) actions_.open(sound_);
}

void Tile::keyPressEvent(QKeyEvent* event) {
  if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) return actions_.open(sound_);
  if (event->key() == Qt::Key_Space) return actions_.listen(sound_);
  event->ignore();  // the browser has the arrows
}

}  // namespace thrum::editor
