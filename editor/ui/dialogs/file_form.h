// The level, format, names, metadata and folder of exported audio.
#pragma once

#include <QWidget>

#include "runtime/export/takes.h"

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace thrum::editor {

class Segments;

// Where a patch's exports go unless the user says otherwise: beside it, if it is the user's own.
QString export_folder(const QString& patch_path);
// A field for a folder, and the button that chooses one.
QList<QWidget*> folder_parts(QLineEdit* field);
// The whole path for what was typed, which may start with "~" or lie in `base`. Throws Error.
QString typed_path(const QLineEdit* field, const QString& base);

class FileForm final : public QWidget {
 public:
  struct Subject {
    QString patch_path;
    std::vector<Input> inputs{};  // with their values as their defaults
    QString category{};
    bool is_rendered = true;  // or else its samples exist, and so has its rate
  };

  explicit FileForm(Subject subject);

  // `ending` follows the patch's name in that of the file, or of the folder for many.
  void set_kind(bool many, const QString& ending);
  // The field for the loudness, in which typing also asks for one.
  QWidget* level_field() const;
  // For names that hold the seed.
  void set_first_seed(std::uint64_t seed);

  // For one file, `output` is its path. `count` is left to the caller. Throws Error or UsageError.
  TakeOptions options() const;
  QString folder() const;
  // Makes these choices the next form's.
  void remember_choices() const;

 private:
  void add_level();
  void add_format();
  void add_names();
  void recall_choices();
  void refresh();
  TakeOptions naming() const;
  std::string first_name(const TakeOptions& options) const;

  Subject subject_;
  QString base_;
  bool many_ = false;
  std::uint64_t first_seed_ = 0;
  QString suggested_name_;
  QString suggested_folder_;

  QFormLayout* form_;
  Segments* level_kind_ = nullptr;
  QLineEdit* level_ = nullptr;
  QLabel* unit_ = nullptr;
  QLineEdit* ceiling_ = nullptr;
  QWidget* ceiling_group_ = nullptr;
  QCheckBox* shares_gain_ = nullptr;
  Segments* type_ = nullptr;
  QComboBox* depth_ = nullptr;
  QComboBox* rate_ = nullptr;
  QLineEdit* name_ = nullptr;
  QLabel* example_ = nullptr;
  QCheckBox* metadata_ = nullptr;
  QLineEdit* category_ = nullptr;
  QLineEdit* folder_ = nullptr;
};

}  // namespace thrum::editor
