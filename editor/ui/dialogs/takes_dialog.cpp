#include "editor/ui/dialogs/takes_dialog.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QGridLayout>

#include "analysis/measure/take_loudness.h"
#include "base/text.h"
#include "editor/ui/dialogs/file_form.h"
#include "editor/ui/dialogs/task.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/dialogs/work_dialog.h"
#include "editor/ui/theme.h"
#include "graph/patch/patch.h"
#include "runtime/export/labels.h"

namespace thrum::editor {
namespace {

constexpr int kTakesAcross = 6;
constexpr int kMaxShown = 18;

FileForm::Subject subject_of(const QString& path, const HeardTake& first) {
  Patch patch;
  try {
    patch = parse_patch(read_file(path.toStdString()), path.toStdString());
  } catch (const Error&) {
    // It has not been saved.
  }
  return {path, program_of(first, patch).inputs, qt(patch.category), false};
}

QStringList warnings_about(const std::vector<Take>& takes) {
  int short_count = 0;
  int over_count = 0;
  double shortfall_db = 0;
  for (const Take& take : takes) {
    short_count += take.shortfall_db > 0.05 ? 1 : 0;
    over_count += take.result.levels.over_full_scale > 0 ? 1 : 0;
    shortfall_db = std::max(shortfall_db, take.shortfall_db);
  }
  QStringList warnings;
  if (short_count > 0) {
    warnings << QString("The ceiling on peaks leaves %1 up to %2 LU under the loudness.")
                    .arg(qt(plural(short_count, "take")), QString::number(shortfall_db, 'f', 1));
  }
  if (over_count > 0) {
    warnings << "Full scale is passed in " + qt(plural(over_count, "take")) +
                    "; a peak level of -1 dB avoids it.";
  }
  return warnings;
}

class TakesDialog final : public WorkDialog {
 public:
  TakesDialog(QWidget* parent, const QString& patch_path, std::vector<HeardTake> takes)
      : WorkDialog(parent, "Export Takes",
                   qt(plural(takes.size(), "take")) + " of " + QFileInfo(patch_path).fileName(),
                   "Export"),
        takes_(std::move(takes)),
        form_(new FileForm(subject_of(patch_path, takes_[0]))) {
    auto* pictures = new QGridLayout;
    pictures->setSpacing(6);
    for (int i = 0; i < std::min<int>(kMaxShown, takes_.size()); ++i) {
      auto* view = new WaveformView(takes_.size() > kTakesAcross ? 44 : 68);
      view->show_waveform(waveform_of(takes_[i].audio), QString::number(i + 1));
      pictures->addWidget(view, i / kTakesAcross, i % kTakesAcross);
    }
    QBoxLayout* column = make_column(body(), 18, 16);
    column->addLayout(pictures);
    column->addWidget(form_);
    column->addStretch();
    form_->set_first_seed(takes_[0].seed);
    form_->set_kind(true, "-takes");
    form_->level_field()->setFocus();
    setMinimumWidth(660);
  }

 private:
  void start() override {
    const TakeOptions options = form_->options();
    ask_before_replacing(take_paths(takes_, options));
    show_progress(0, "Writing…");
    task_.start(
        [this, options](const Task::Step& poll) {
          const auto progress = [&](std::optional<double> fraction, const std::string& note) {
            poll();
            task_.post([this, fraction, note] { show_progress(fraction, qt(note)); });
          };
          return [this, written = write_heard_takes(
                            takes_, options, {progress, {}, measure_take})] { finish(written); };
        },
        [this](const QString& cause) { fail(cause); });
  }

  void cancel() override {
    task_.stop();
    show_cancelled();
  }

  void finish(const std::vector<Take>& written) {
    form_->remember_choices();
    show_toast(parentWidget(),
               qt(plural(written.size(), "take")) + " exported to " + form_->folder(),
               warnings_about(written), form_->folder());
    accept();
  }

  std::vector<HeardTake> takes_;
  FileForm* form_;
  Task task_;
};

}  // namespace

void show_takes_dialog(QWidget* parent, const QString& patch_path, std::vector<HeardTake> takes) {
  if (!takes.empty()) (new TakesDialog(parent, patch_path, std::move(takes)))->open();
}

}  // namespace thrum::editor
