#include "editor/document/draft.h"

#include <algorithm>
#include <array>

#include "base/yaml/edit/tree.h"

namespace thrum::editor {

Draft::Draft(Yaml root, std::string path, Catalog& catalog, std::shared_ptr<const Diagram> diagram)
    : root_(std::move(root)),
      path_(std::move(path)),
      catalog_(&catalog),
      diagram_(std::move(diagram)) {}

std::shared_ptr<const Diagram> Draft::diagram() {
  if (!diagram_) diagram_ = std::make_shared<const Diagram>(draw_diagram(root_, path_, *catalog_));
  return diagram_;
}

Yaml& Draft::change() {
  diagram_ = nullptr;
  return root_;
}

Yaml& Draft::section(const std::string& name) {
  static constexpr std::array<std::string_view, 10> kOrder{"thrum",    "name",   "about", "credit",
                                                           "duration", "inputs", "nodes", "outputs",
                                                           "layout",   "notes"};
  if (root_.find(name) == nullptr) {
    const auto later = std::ranges::find_if(root_.keys, [&](const Yaml& key) {
      return std::find(std::ranges::find(kOrder, name), kOrder.end(), key.text) != kOrder.end();
    });
    root_.items.emplace(root_.items.begin() + (later - root_.keys.begin()));
    root_.keys.insert(later, scalar(name));
  }
  return entry(change(), name);
}

Yaml& Draft::settings(const Box& box) { return entry(section(section_of(box.role)), box.name); }

Yaml& Draft::value(const Box& box, const std::string& param, int index) {
  if (box.role == Box::Role::kOutput) return settings(box);
  Yaml& whole = entry(settings(box), param);
  if (index < 0) return whole;
  if (whole.kind != Yaml::Kind::kList) whole = list_of();
  if (index >= std::ssize(whole.items)) whole.items.resize(index + 1, scalar("0"));
  return whole.items[index];
}

void Draft::clear(const Box& box, const std::string& param, int index) {
  if (box.role == Box::Role::kOutput || index >= 0) {
    value(box, param, index) = scalar("0");
  } else {
    erase(settings(box), param);
  }
}

void Draft::edit_formulas(
    const std::function<std::string(const Box&, const Param&, const std::string&)>& edit) {
  const auto before = diagram();
  for (const Box& box : before->boxes) {
    for (const Box::Row& row : box.rows) {
      const Param& param = box.type.params[row.param];
      const Yaml& formula = value_of(root_, box, param.name, row.index);
      if (mentions_in(param, formula).empty()) continue;
      std::string text = edit(box, param, formula.text);
      if (text.empty()) {
        clear(box, param.name, row.index);
      } else if (text != formula.text) {
        value(box, param.name, row.index) = scalar(std::move(text));
      }
    }
  }
}

std::string Draft::free_name(const std::string& wish, Box::Role role) const {
  const auto has = [&](const char* section_name, const std::string& name) {
    return child(root_, section_name).find(name) != nullptr;
  };
  const std::string stem = wish.substr(0, wish.find_last_not_of("0123456789") + 1);
  std::string name = wish;
  for (int number = 2; role == Box::Role::kOutput ? has("outputs", name)
                                                  : has("inputs", name) || has("nodes", name);
       ++number) {
    name = stem + std::to_string(number);
  }
  return name;
}

}  // namespace thrum::editor
