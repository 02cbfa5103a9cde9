// Users' text, made to stay text in each format that a study writes.
#pragma once

#include <string>
#include <string_view>

namespace thrum::study {

// JSON that cannot end the HTML script element that holds it.
std::string script_json(std::string_view json);

// For an element's content or a quoted attribute.
std::string html_text(std::string_view text);

// Valid UTF-8 whose only control character is the line feed.
std::string printable_lines(std::string_view text);

}  // namespace thrum::study
