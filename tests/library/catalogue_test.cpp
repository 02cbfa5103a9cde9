// Keeps the catalogue in docs/reference/catalogue.md true, and rewrites it on request.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>
#include <fstream>

#include "base/files/files.h"
#include "library.h"
#include "tests/support/files.h"

namespace thrum::test {
namespace {

constexpr std::string_view kMarker =
    "<!-- The rest of this page is written from the patches. -->\n";

std::string table_cell(std::string_view text) {
  std::string cell;
  for (const char c : text) {
    if (c == '|' || c == '*' || c == '<') cell += '\\';
    cell += c == '\n' ? ' ' : c;
  }
  return cell;
}

std::string describe_input(const Input& input) {
  const std::string name = fmt::format("`{}`", input.name);
  if (input.type == Input::Type::kTrigger) return fmt::format("**{}**", name);
  if (input.type == Input::Type::kAudio) return name + " (audio)";
  if (input.type == Input::Type::kChoice) {
    return fmt::format("{} ({})", name, fmt::join(input.options, ", "));
  }
  const char* unit = input.unit == Unit::kHertz ? " Hz" : input.unit == Unit::kSeconds ? " s" : "";
  return fmt::format("{} {}{}", name, describe(input.range), unit);
}

std::string catalogue() {
  std::string text;
  std::string folder;
  for (const std::string& name : library_patches(Tier::kFitted)) {
    if (folder_of(name) != folder) {
      folder = folder_of(name);
      text += fmt::format("\n### {}\n\n| Patch | What it is | Inputs |\n|---|---|---|\n", folder);
    }
    const Patch patch = read_patch(name);
    std::vector<std::string> inputs;
    inputs.reserve(patch.inputs.size());
    for (const Input& input : patch.inputs) inputs.push_back(describe_input(input));
    text +=
        fmt::format("| [{}](../../patches/{}.yaml) | {} | {} |\n", name.substr(name.find('/') + 1),
                    name, table_cell(patch.about), fmt::join(inputs, ", "));
  }
  return text;
}

TEST(Catalogue, ListsEveryPatchAsItIs) {
  const std::string path = source_path("docs/reference/catalogue.md");
  const std::string page = read_file(path);
  const std::size_t marker = page.find(kMarker);
  ASSERT_NE(marker, std::string::npos)
      << "docs/reference/catalogue.md has lost the line " << kMarker;
  const std::string wanted = page.substr(0, marker + kMarker.size()) + catalogue();
  if (std::getenv("THRUM_WRITE_CATALOGUE") != nullptr) std::ofstream(path) << wanted;
  EXPECT_TRUE(read_file(path) == wanted)
      << "docs/reference/catalogue.md does not list the patches as they are. To rewrite its "
         "catalogue, run\n"
         "  THRUM_WRITE_CATALOGUE=1 build/bin/library_tests --gtest_filter='Catalogue.*'";
}

}  // namespace
}  // namespace thrum::test
