// A new or changed line is indented like the nearest original line above that is as deep.
#include "base/yaml/edit/tabs.h"

#include <map>

#include "base/yaml/yaml_tabs.h"

namespace thrum {
namespace {

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string with_tabs(std::string_view line, int width) {
  const std::size_t tabs = std::min(line.find_first_not_of(' '), line.size()) / width;
  return std::string(tabs, '\t').append(line.substr(tabs * width));
}

}  // namespace

Tabs::Tabs(std::string_view original) : original_(original) {
  for (const int width : kTabWidths) {
    width_ = width;
    spaced_ = expand_tabs(original, width);
    try {
      parse_yaml(spaced_, "");
      return;
    } catch (const Error&) {
      // The writer's tabs are wider.
    }
  }
}

std::string Tabs::restore(std::string_view edited) const {
  // From spaces to the original's spelling.
  std::multimap<std::string_view, std::string_view> lines;
  std::map<std::string_view, std::string_view> indentations;
  int tab_majority = 0;
  for (std::string_view from = spaced_, to = original_; !from.empty();) {
    const std::string_view spaced = take_line(from);
    const std::string_view line = take_line(to);
    lines.emplace(spaced, line);
    indentations.emplace(indentation_of(spaced), indentation_of(line));
    tab_majority += line.starts_with('\t') ? 1 : line.starts_with(' ') ? -1 : 0;
  }
  std::string text;
  for (std::string_view rest = edited; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const std::string_view indentation = indentation_of(line);
    if (const auto own = lines.lower_bound(line); own != lines.end() && own->first == line) {
      text += own->second;
      indentations[indentation] = indentation_of(own->second);
      lines.erase(own);
    } else if (const auto like = indentations.find(indentation); like != indentations.end()) {
      text.append(like->second).append(line.substr(indentation.size()));
    } else {
      text += tab_majority > 0 ? with_tabs(line, width_) : std::string(line);
    }
    if (!rest.empty() || edited.ends_with('\n')) text += '\n';
  }
  return text;
}

}  // namespace thrum
