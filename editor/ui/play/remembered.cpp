// Each change to the settings rewrites their file, so none is made in the middle of a drag.
#include "editor/ui/play/remembered.h"

#include <QCryptographicHash>
#include <QSettings>
#include <QSlider>
#include <QTimer>
#include <cmath>

#include "editor/document/library_files.h"
#include "editor/playback/take.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Variations = std::map<std::string, Controls::Variation>;

// Each as "NAME ANCHOR SECONDS VALUE...".
QStringList spell(const Variations& variations) {
  QStringList lines;
  for (const auto& [name, variation] : variations) {
    QStringList words{qt(name), QString::number(variation.anchor, 'g', 9),
                      QString::number(variation.curve.seconds, 'g', 9)};
    for (const float value : variation.curve.values) words << QString::number(value, 'g', 9);
    lines << words.join(' ');
  }
  return lines;
}

// Leaves out any line that is damaged.
Variations parse(const QStringList& lines) {
  Variations variations;
  for (const QString& line : lines) {
    const QStringList words = line.split(' ');
    std::vector<float> numbers;
    for (const QString& word : words.mid(1)) {
      bool is_number = false;
      const float number = word.toFloat(&is_number);
      if (is_number && std::isfinite(number)) numbers.push_back(number);
    }
    if (numbers.size() < 4 || std::ssize(numbers) != words.size() - 1) continue;
    const double seconds = words[2].toDouble();
    const bool is_range = seconds == 0 && numbers.size() == 4 && numbers[2] <= numbers[3];
    if (is_range || (seconds > 0 && seconds <= kLongestTakeSeconds))
      variations[words[0].toStdString()] = {{seconds, {numbers.begin() + 2, numbers.end()}},
                                            numbers[0]};
  }
  return variations;
}

class VariationStore final : public QTimer {
 public:
  VariationStore(Instrument& instrument, QSettings& settings, QObject* owner)
      : QTimer(owner), instrument_(instrument), settings_(settings) {
    setSingleShot(true);
    connect(this, &QTimer::timeout, this, [this] { write(); });
    instrument.listen([this] { follow(); });
  }

  ~VariationStore() override {
    if (isActive()) write();
  }

 private:
  QString key() const {
    const Document& patch = instrument_.session().document(0);
    const QString name = qt(patch.has_file() ? patch.path() : library_name(patch.path()));
    if (name.isEmpty()) return "";
    return "variations/" +
           QCryptographicHash::hash(name.toUtf8(), QCryptographicHash::Sha1).toHex();
  }

  void follow() {
    if (openings_ != instrument_.openings()) {
      if (isActive()) write();
      openings_ = instrument_.openings();
      key_ = key();
      latest_ = key_.isEmpty() ? Variations() : parse(settings_.value(key_).toStringList());
      if (latest_.empty()) return;
      instrument_.player().vary([&](Controls& next) { next.variations = latest_; },
                                Player::Then::kCarryOn);
    } else if (key_ != key() || latest_ != instrument_.controls().variations) {
      key_ = key();
      latest_ = instrument_.controls().variations;
      start(1000);
    }
  }

  void write() {
    stop();
    if (key_.isEmpty()) return;
    latest_.empty() ? settings_.remove(key_) : settings_.setValue(key_, spell(latest_));
  }

  Instrument& instrument_;
  QSettings& settings_;
  int openings_ = 0;
  QString key_;
  Variations latest_;
};

}  // namespace

void remember_variations(Instrument& instrument, QSettings& settings, QObject* owner) {
  new VariationStore(instrument, settings, owner);
}

QSlider* make_remembered_slider(QSettings& settings, const QString& key, double first_position,
                                const std::function<void(double)>& moved) {
  QSlider* slider = make_slider(moved, {});
  slider->setObjectName(key);
  const double saved = settings.value(key, first_position).toDouble();
  const double position = saved >= 0 && saved <= 1 ? saved : first_position;
  show_position(slider, position);
  moved(position);
  const auto remember = [&settings, key, slider] {
    if (!slider->isSliderDown()) settings.setValue(key, 1.0 * slider->value() / slider->maximum());
  };
  QObject::connect(slider, &QSlider::valueChanged, slider, remember);
  QObject::connect(slider, &QSlider::sliderReleased, slider, remember);
  return slider;
}

}  // namespace thrum::editor
