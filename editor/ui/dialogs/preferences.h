// What the browser and the dialogs remember from one run to the next.
#pragma once

#include <QString>
#include <QVariant>

namespace thrum::editor {

// By default the editor has its own data folder, except for a screenshot; other programs have none.
// With no folder, nothing is remembered.
void keep_preferences_in(const QString& folder);
QString preferences_folder();

QVariant recall(const QString& key, const QVariant& otherwise = {});
void remember(const QString& key, const QVariant& value);

}  // namespace thrum::editor
