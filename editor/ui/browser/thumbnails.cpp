#include "editor/ui/browser/thumbnails.h"

#include <QCryptographicHash>
#include <QDataStream>
#include <QDir>
#include <QSaveFile>
#include <algorithm>

#include "base/audio/levels.h"
#include "base/version.h"
#include "editor/ui/dialogs/preferences.h"
#include "runtime/export/takes.h"

namespace thrum::editor {
namespace {

constexpr std::size_t kPeaks = 1024;
constexpr float kFaint = 0.003F;  // -50 dB

int busy_count = 0;  // only the window's thread has it

QString name_of(const Match& sound) {
  return sound.example.path + '\n' + sound.input + '=' + sound.option;
}

QString key_of(const Match& sound) {
  return name_of(sound) + '\n' + QString::number(sound.example.modified) + ' ' +
         QString::fromStdString(version());
}

Waveform draw(const Match& sound, const Task::Step& poll) {
  TakeOptions options;
  options.patch = sound.example.path.toStdString();
  if (!sound.input.isEmpty())
    options.compile.settings = {(sound.input + '=' + sound.option).toStdString()};
  Waveform waveform = sound.example.is_recording
                          ? read_waveform(options.patch, poll)
                          : render_waveform(load_render_job(options, {}), 0, poll);
  // A small picture has no room for a tail that cannot be seen.
  const float floor = kFaint * peak_of(waveform.peaks);
  while (!waveform.is_endless && !waveform.peaks.empty() && waveform.peaks.back() < floor)
    waveform.peaks.pop_back();
  waveform.thin(kPeaks);
  waveform.peaks.shrink_to_fit();
  return waveform;
}

// Each sound has one file, which a newer picture replaces.
Waveform draw_or_recall(const Match& sound, const QString& folder, const Task::Step& poll) {
  if (folder.isEmpty()) return draw(sound, poll);
  const QString path =
      folder + "/waveforms/" +
      QCryptographicHash::hash(name_of(sound).toUtf8(), QCryptographicHash::Md5).toHex();
  Waveform waveform;
  if (QFile file(path); file.open(QIODevice::ReadOnly)) {
    QDataStream in(&file);
    QString key;
    quint64 frames = 0;
    in >> key >> frames >> waveform.rate >> waveform.is_endless >> waveform.is_cut;
    waveform.frames = frames;
    while (!in.atEnd() && waveform.peaks.size() < kPeaks) in >> waveform.peaks.emplace_back();
    if (in.status() == QDataStream::Ok && key == key_of(sound)) return waveform;
  }
  waveform = draw(sound, poll);
  QDir().mkpath(QFileInfo(path).path());
  if (QSaveFile file(path); file.open(QIODevice::WriteOnly)) {
    QDataStream out(&file);
    out << key_of(sound) << quint64{waveform.frames} << waveform.rate << waveform.is_endless
        << waveform.is_cut;
    for (const float peak : waveform.peaks) out << peak;
    file.commit();
  }
  return waveform;
}

}  // namespace

bool thumbnails_pending() { return busy_count > 0; }

Thumbnails::~Thumbnails() { busy_count -= busy_ ? 1 : 0; }

const Waveform* Thumbnails::find(const Match& sound) {
  const QString key = key_of(sound);
  if (const auto found = done_.constFind(key); found != done_.constEnd()) return &*found;
  if (std::ranges::count(queue_, sound.example.path,
                         [](const Match& it) { return it.example.path; }) == 0)
    queue_ << sound;
  if (!busy_) start_next();
  return nullptr;
}

void Thumbnails::start_next() {
  queue_.removeIf([this](const Match& sound) { return done_.contains(key_of(sound)); });
  busy_count += (queue_.isEmpty() ? 0 : 1) - (busy_ ? 1 : 0);
  busy_ = !queue_.isEmpty();
  if (!busy_) return;
  const Match sound = queue_.takeFirst();
  const auto keep = [this, key = key_of(sound)](const Waveform& waveform) {
    done_[key] = waveform;
    start_next();
    arrived_();
  };
  task_.start(
      [sound, keep, folder = preferences_folder()](const Task::Step& poll) {
        return [keep, waveform = draw_or_recall(sound, folder, poll)] { keep(waveform); };
      },
      [keep](const QString& /*cause*/) { keep({}); });
}

}  // namespace thrum::editor
