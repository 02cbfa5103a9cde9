#include "editor/ui/dialogs/file_form.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QStandardItemModel>

#include "base/options.h"
#include "editor/ui/browser/catalogue.h"
#include "editor/ui/dialogs/preferences.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/dialogs/work_dialog.h"
#include "editor/ui/theme.h"
#include "runtime/export/labels.h"

namespace thrum::editor {
namespace {

enum LevelKind { kAsHeard, kLoudness, kPeak };
enum Type { kWav, kFlac, kOgg, kAiff };
enum Depth { kFloat, kPcm24, kPcm16, kPcm16Dithered };

constexpr std::array<const char*, 4> kExtensions{".wav", ".flac", ".ogg", ".aiff"};
constexpr const char* kManyNames = "{patch}_{take}";

bool is_writable_folder(const QString& path) {
  return QFileInfo(path).isDir() && QFileInfo(path).isWritable();
}

}  // namespace

QString export_folder(const QString& patch_path) {
  const QFileInfo patch(patch_path);
  const bool is_own =
      patch.exists() && !patch.canonicalFilePath().startsWith(library_folder() + '/');
  for (const QString& folder : {is_own ? patch.absolutePath() : QString(),
                                recall("export/folder").toString(), QDir::currentPath()}) {
    if (is_writable_folder(folder)) return folder;
  }
  return QDir::homePath();
}

QList<QWidget*> folder_parts(QLineEdit* field) {
  return {field, make_button("Choose…", [field] {
            const QFileInfo now(field->text());
            const QString chosen = QFileDialog::getExistingDirectory(
                field, "Export To", now.isDir() ? now.filePath() : now.path());
            if (!chosen.isEmpty()) field->setText(chosen);
          })};
}

QString typed_path(const QLineEdit* field, const QString& base) {
  QString text = field->text().trimmed();
  if (text.isEmpty()) throw Error("say where to put it");
  if (text == "~" || text.startsWith("~/")) text.replace(0, 1, QDir::homePath());
  return QDir::cleanPath(QDir(base).absoluteFilePath(text));
}

FileForm::FileForm(Subject subject)
    : subject_(std::move(subject)),
      base_(export_folder(subject_.patch_path)),
      form_(make_form(this)) {
  add_level();
  add_format();
  add_names();
  recall_choices();
  type_->changed = [this] { refresh(); };
  level_kind_->changed = [this] {
    if (!level_->isModified() || level_kind_->index() != kLoudness) {
      level_->setText(std::array<QString, 3>{"", recall("export/loudness", "-23").toString(),
                                             recall("export/peak", "-1").toString()}
                          .at(level_kind_->index()));
    }
    refresh();
  };
  connect(level_, &QLineEdit::textEdited, this, [this] {
    if (level_kind_->index() == kAsHeard) level_kind_->set_index(kLoudness);
    level_->setModified(false);
  });
  for (QLineEdit* field : {name_, category_})
    connect(field, &QLineEdit::textChanged, this, [this] { refresh(); });
  connect(metadata_, &QCheckBox::toggled, this, [this] { refresh(); });
  level_kind_->set_index(recall("export/level").toInt());
}

void FileForm::add_level() {
  level_kind_ = new Segments({"As heard", "Loudness", "Peak"});
  level_ = make_field("level", "", 52);
  level_->setToolTip("Broadcast asks for -23 LUFS, consoles about -24, and phones -18 to -16.");
  unit_ = make_note("");
  ceiling_ = make_field("ceiling", "", 44);
  ceiling_->setAccessibleName("True-peak ceiling");
  ceiling_group_ = new QWidget;
  QBoxLayout* row = make_row(ceiling_group_, 0, 8);
  for (QWidget* part : QList<QWidget*>{make_note("  peaks up to"), ceiling_, make_note("dBTP")})
    row->addWidget(part);
  add_row(form_, "Level", {level_kind_, level_, unit_, ceiling_group_});
  shares_gain_ = new QCheckBox("One gain for all, so that soft takes stay softer");
  shares_gain_->setObjectName("shares_gain");
  add_row(form_, "", {shares_gain_});
}

void FileForm::add_format() {
  type_ = new Segments({"WAV", "FLAC", "Ogg", "AIFF"});
  depth_ = new QComboBox;
  depth_->setObjectName("depth");
  depth_->addItems({"32-bit float", "24-bit", "16-bit", "16-bit, dithered"});
  rate_ = new QComboBox;
  rate_->setObjectName("rate");
  for (const int rate : {22050, 32000, 44100, 48000, 88200, 96000, 192000})
    rate_->addItem(QString::number(rate / 1000.0) + " kHz", rate);
  add_row(form_, "Format", {type_, depth_, rate_});
  if (!subject_.is_rendered) rate_->hide();
}

void FileForm::add_names() {
  metadata_ = new QCheckBox("Patch, seed and values, with the category");
  metadata_->setObjectName("metadata");
  category_ = make_field("category", subject_.category, 104);
  category_->setPlaceholderText(subject_.category.isEmpty() ? "None" : subject_.category);
  category_->setToolTip("A CatID of the Universal Category System, such as GLASImpt");
  add_row(form_, "Metadata", {metadata_, category_});

  name_ = make_field("name", "");
  QPushButton* insert = make_button("Insert…", {});
  auto* menu = new QMenu(insert);
  connect(insert, &QPushButton::clicked, menu,
          [insert, menu] { menu->popup(insert->mapToGlobal(insert->rect().bottomLeft())); });
  const auto offer = [&](const QString& text, const QString& field) {
    menu->addAction(plain_caption(text), this, [this, field] {
      name_->deselect();
      name_->insert((name_->cursorPosition() > 0 ? "_{" : "{") + field + '}');
    });
  };
  offer("Patch's name", "patch");
  offer("Take's number", "take");
  offer("Category", "category");
  offer("Seed", "seed");
  menu->addSeparator();
  for (const Input& input : subject_.inputs) {
    if (input.type == Input::Type::kNumber || input.type == Input::Type::kChoice)
      offer("Value of " + qt(input.name), qt(input.name));
  }
  add_row(form_, "Name", {name_, insert}, 0);
  example_ = make_note("");
  example_->setObjectName("example");
  example_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  example_->setIndent(5);
  add_row(form_, "", {example_}, 0);

  folder_ = make_field("folder", "");
  const QList<QWidget*> parts = folder_parts(folder_);
  add_row(form_, "Folder", parts, 0);
  for (QWidget* button : {parts[1], static_cast<QWidget*>(insert)}) button->setFixedWidth(88);
}

void FileForm::recall_choices() {
  ceiling_->setText(recall("export/ceiling", "-1").toString());
  shares_gain_->setChecked(recall("export/shares_gain").toBool());
  type_->set_index(recall("export/type").toInt());
  depth_->setCurrentIndex(std::clamp<int>(recall("export/depth").toInt(), 0, kPcm16Dithered));
  const int rate = rate_->findData(recall("export/rate").toInt());
  rate_->setCurrentIndex(rate >= 0 ? rate : rate_->findData(48000));
  metadata_->setChecked(recall("export/metadata", true).toBool());
}

void FileForm::remember_choices() const {
  remember("export/level", level_kind_->index());
  if (level_kind_->index() != kAsHeard)
    remember(level_kind_->index() == kPeak ? "export/peak" : "export/loudness", level_->text());
  remember("export/ceiling", ceiling_->text());
  remember("export/shares_gain", shares_gain_->isChecked());
  remember("export/type", type_->index());
  remember("export/depth", depth_->currentIndex());
  remember("export/rate", rate_->currentData());
  remember("export/metadata", metadata_->isChecked());
  if (folder_->text() != suggested_folder_) remember("export/folder", folder());
}

// What the user has typed stays.
void FileForm::set_kind(bool many, const QString& ending) {
  many_ = many;
  const QString stem = QFileInfo(subject_.patch_path).completeBaseName();
  const QString path = QDir(base_).filePath(stem + ending);
  const QString folder = many ? unused_path(path) : base_;
  QString name = QFileInfo(unused_path(path, kExtensions.at(type_->index()))).completeBaseName();
  if (stem.contains('{')) name.replace(0, stem.size(), "{patch}");
  if (many) name = kManyNames;
  if (std::exchange(suggested_name_, name) == name_->text()) name_->setText(name);
  if (std::exchange(suggested_folder_, folder) == folder_->text()) folder_->setText(folder);
  refresh();
}

QWidget* FileForm::level_field() const { return level_; }

void FileForm::set_first_seed(std::uint64_t seed) {
  first_seed_ = seed;
  refresh();
}

void FileForm::refresh() {
  const int kind = level_kind_->index();
  unit_->setText(kind == kPeak ? "dBFS" : "LUFS");
  ceiling_group_->setVisible(kind == kLoudness);
  show_row(form_, shares_gain_, many_);
  shares_gain_->setEnabled(kind == kLoudness);
  depth_->setEnabled(type_->index() != kOgg);
  const bool has_floats = type_->index() != kFlac;
  static_cast<QStandardItemModel*>(depth_->model())->item(kFloat)->setEnabled(has_floats);
  if (!has_floats && depth_->currentIndex() == kFloat) depth_->setCurrentIndex(kPcm24);
  category_->setEnabled(metadata_->isChecked());
  try {
    example_->setText(qt(first_name(naming())) + (many_ ? ", and so on" : ""));
    example_->setStyleSheet("");
  } catch (const std::exception& error) {
    example_->setText(in_plain_words(QString::fromUtf8(error.what())));
    example_->setStyleSheet("color: " + colour::kFault.name());
  }
}

TakeOptions FileForm::naming() const {
  TakeOptions options;
  options.patch = subject_.patch_path.toStdString();
  options.extension = kExtensions.at(type_->index());
  QString name = name_->text().trimmed();
  if (name.endsWith(qt(options.extension), Qt::CaseInsensitive))
    name.chop(std::ssize(options.extension));
  if (name.isEmpty()) throw Error("the file needs a name");
  options.name_pattern = name.toStdString();
  options.has_metadata = metadata_->isChecked();
  const QString typed = options.has_metadata ? category_->text().trimmed() : "";
  options.category = (typed.isEmpty() ? subject_.category : typed).toStdString();
  return options;
}

std::string FileForm::first_name(const TakeOptions& options) const {
  Program program;
  program.inputs = subject_.inputs;
  return name_take(options, program, 1, first_seed_) + options.extension;
}

QString FileForm::folder() const { return typed_path(folder_, base_); }

TakeOptions FileForm::options() const {
  TakeOptions options = naming();
  if (!options.category.empty() && !is_ucs_id(options.category))
    throw Error("'" + options.category + "' is not a UCS category, such as GLASImpt");
  options.output = folder().toStdString();
  if (!many_) options.output += '/' + first_name(options);
  if (level_kind_->index() == kLoudness) {
    options.loudness_lufs = number_in(level_, "the loudness", {-65, 0}, "LUFS");
    options.true_peak_db = number_in(ceiling_, "the true peak", {-60, 0}, "dBTP");
    options.shares_gain = many_ && shares_gain_->isChecked();
  } else if (level_kind_->index() == kPeak) {
    options.file.normalize_peak = std::pow(10, number_in(level_, "the peak", {-90, 0}, "dB") / 20);
  }
  if (type_->index() != kOgg) {
    const int depth = depth_->currentIndex();
    options.file.format = depth == kFloat   ? SampleFormat::kFloat32
                          : depth == kPcm24 ? SampleFormat::kPcm24
                                            : SampleFormat::kPcm16;
    options.file.dithers = depth == kPcm16Dithered;
  }
  options.compile.rate = rate_->currentData().toInt();
  return options;
}

}  // namespace thrum::editor
