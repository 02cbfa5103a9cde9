// Users' text, made to stay text in each format that a study writes.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace thrum::study {

// With its quotes. It is also safe inside an HTML script element.
std::string json_string(std::string_view text);
std::string json_strings(std::span<const std::string> texts);
// Of values that are JSON already.
std::string json_list(std::span<const std::string> values, std::string_view separator = ", ");

// For an element's content or a quoted attribute.
std::string html_text(std::string_view text);

// A cell that no spreadsheet runs: what might be a formula gets a leading apostrophe.
std::string csv_text(std::string_view text);

}  // namespace thrum::study
