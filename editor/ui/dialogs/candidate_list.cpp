#include "editor/ui/dialogs/candidate_list.h"

#include <QBoxLayout>
#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLocale>
#include <QPainter>

#include "analysis/fit/result.h"
#include "analysis/fit/source_note.h"
#include "editor/ui/dialogs/method_words.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/theme.h"
#include "runtime/export/takes.h"

namespace thrum::editor {
namespace {

QString facts_of(const QJsonObject& entry) {
  if (entry.contains("setting")) return entry["setting"].toString();
  const double variety = entry["variety"].toDouble();
  const double replay = entry["replay"].toDouble();
  return QStringList{
      variety >= 0.8   ? "Varies freely"
      : variety >= 0.3 ? "Varies a little"
                       : "Hardly varies",
      replay < 0.05 ? "all new sound" : QString::asprintf("%.0f %% same waveform", 100 * replay),
      QLocale::c().formattedDataSize(entry["bytes"].toInteger(), 0, QLocale::DataSizeSIFormat)}
      .join("  ·  ");
}

}  // namespace

class CandidateRow final : public QAbstractButton {
 public:
  CandidateRow(Candidate candidate, const std::function<void()>& play)
      : candidate_(std::move(candidate)) {
    setObjectName("candidate");
    setText(plain_caption(candidate_.title));
    setCheckable(true);
    setAutoExclusive(true);
    setChecked(candidate_.is_best);
    setFixedHeight(58);
    setAttribute(Qt::WA_Hover);
    // The arrow keys and Space click too.
    connect(this, &QAbstractButton::clicked, this, play);
    QBoxLayout* row = make_row(this, 10);
    auto* listen = new IconButton(IconButton::Icon::kPlay, "Listen to " + candidate_.title, 28,
                                  [this] { click(); });
    listen->setFocusPolicy(Qt::NoFocus);
    row->addWidget(listen);
    row->addStretch();
  }

  Waveform waveform;
  double shown_seconds = 1;

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(isChecked() ? colour::kSignal : underMouse() ? colour::kDim : colour::kRaised);
    painter.setBrush(isChecked() ? faded(colour::kSignal, 0.09) : colour::kCanvas);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);

    const QRect meter(width() - 134, 36, 120, 4);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour::kLine);
    painter.drawRoundedRect(meter, 2, 2);
    painter.setBrush(colour::kSignal);
    const double share = std::clamp(candidate_.likeness / 100, 0.0, 1.0);
    painter.drawRoundedRect(QRectF(meter.topLeft(), QSizeF(share * meter.width(), 4)), 2, 2);
    painter.setPen(colour::kDim);
    const QRect above = meter.adjusted(0, -22, 0, -6);
    painter.drawText(above, "Likeness");
    painter.drawText(50, 44, fontMetrics().elidedText(candidate_.facts, Qt::ElideRight, 320));
    painter.setPen(colour::kText);
    painter.drawText(above, Qt::AlignRight, QString::number(candidate_.likeness, 'f', 0));

    QFont bold = font();
    bold.setBold(true);
    painter.setFont(bold);
    painter.drawText(50, 25, candidate_.title);
    const int after = 60 + painter.fontMetrics().horizontalAdvance(candidate_.title);
    bold.setPixelSize(10);
    painter.setFont(bold);
    painter.setPen(colour::kTrigger);
    if (candidate_.is_best) painter.drawText(after, 25, "SUGGESTED");

    painter.setRenderHint(QPainter::Antialiasing, false);
    if (waveform.frames == 0) return;
    const double reach = waveform.seconds() / shown_seconds;
    const QRectF box(380, 8, std::min(reach, 1.0) * (meter.left() - 400), height() - 16);
    draw_waveform(painter, box, waveform,
                  isChecked() ? colour::kSignal : colour::kSignal.darker(150), 0,
                  std::min(1 / reach, 1.0));
  }

 private:
  Candidate candidate_;
};

std::vector<Candidate> read_candidates(const QString& folder) {
  const std::string list = read_file((folder + "/candidates.json").toStdString());
  std::vector<QJsonObject> entries;
  for (const auto& entry : QJsonDocument::fromJson(QByteArray::fromStdString(list)).array())
    entries.push_back(entry.toObject());
  if (entries.empty()) throw Error("no method left a patch to choose");
  std::ranges::stable_sort(entries, std::greater(), [](const QJsonObject& entry) {
    return std::pair(entry["kept"].toBool(), entry["score"].toDouble());
  });
  std::vector<Candidate> candidates;
  candidates.reserve(entries.size());
  for (const QJsonObject& entry : entries) {
    candidates.push_back({candidate_title(entry["method"].toString()),
                          QDir(folder).filePath(entry["patch"].toString()), facts_of(entry),
                          entry["likeness"].toDouble(), candidates.empty()});
  }
  return candidates;
}

void keep_candidate(const Candidate& candidate, const std::string& patch_path,
                    std::span<const std::string> sources) {
  const QFileInfo patch(candidate.patch);
  FitResult result;
  result.patch = read_file(candidate.patch.toStdString());
  // The note names the recording from where the patch lies, so it is written anew.
  const std::string note = source_note(candidate.patch.toStdString(), sources);
  if (result.patch.ends_with(note)) result.patch.resize(result.patch.size() - note.size());
  for (const QFileInfo& file : patch.dir().entryInfoList(QDir::Files | QDir::Hidden)) {
    if (file.fileName() == patch.fileName()) continue;
    result.byte_assets.push_back(
        {file.fileName().toStdString(), read_file(file.filePath().toStdString())});
  }
  write_fit(result, patch_path, sources);
}

CandidateList::CandidateList(std::vector<Candidate> candidates, double original_seconds,
                             const std::function<void(const QString&)>& play)
    : candidates_(std::move(candidates)) {
  setObjectName("candidates");
  QBoxLayout* column = make_column(this, 0, 6);
  for (const Candidate& candidate : candidates_) {
    rows_.push_back(new CandidateRow(candidate, [play, path = candidate.patch] { play(path); }));
    column->addWidget(rows_.back());
  }
  column->addStretch();
  setFocusProxy(rows_.at(0));
  drawing_.start(
      [this, original_seconds](const Task::Step& poll) {
        double longest = 0;
        for (std::size_t i = 0; i < candidates_.size(); ++i) {
          TakeOptions options;
          options.patch = candidates_[i].patch.toStdString();
          const Waveform sound = render_waveform(load_render_job(options, {}), 0, poll);
          longest = std::max(longest, sound.seconds());
          // All are on one scale of time.
          drawing_.post([this, i, sound, seconds = std::min(longest, original_seconds)] {
            rows_[i]->waveform = sound;
            for (CandidateRow* row : rows_) row->shown_seconds = std::max(seconds, 0.01);
            update();
          });
        }
        return [] {};
      },
      [](const QString& /*cause*/) {});  // playing it says the same
}

const Candidate& CandidateList::chosen() const {
  return candidates_.at(std::ranges::find_if(rows_, &QAbstractButton::isChecked) - rows_.begin());
}

}  // namespace thrum::editor
