// Keeps the README and docs/ true to the program.
#include <gmock/gmock.h>

#include "graph/compiler/compile.h"
#include "nodes/registry.h"
#include "tests/support/command.h"
#include "tests/support/files.h"

namespace thrum::test {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> pages() {
  std::vector<fs::path> found{source_path("README.md")};
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") found.push_back(entry.path());
  }
  return found;
}

// Each stretch of `text` that lies between `open` and `close`.
std::vector<std::string> between(const std::string& text, const std::string& open,
                                 const std::string& close) {
  std::vector<std::string> found;
  for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
    at += open.size();
    found.push_back(text.substr(at, text.find(close, at) - at));
  }
  return found;
}

TEST(Manual, TheNodeReferenceIsCurrent) {
  EXPECT_TRUE(run_thrum({"nodes", "--markdown"}).out ==
              read_file(source_path("docs/reference/nodes.md")))
      << "run: scripts/run nodes --markdown > docs/reference/nodes.md";
}

TEST(Manual, EveryWholePatchCompilesWithoutWarnings) {
  int count = 0;
  for (const fs::path& page : pages()) {
    for (const std::string& patch : between(read_file(page), "```yaml\n", "```")) {
      if (!patch.starts_with("thrum:")) continue;
      EXPECT_THAT(compile_text(patch, page, builtin_nodes())->warnings, testing::IsEmpty());
      ++count;
    }
  }
  EXPECT_GE(count, 3);
}

TEST(Manual, LinksLeadToFilesAndTheIndexListsEveryPage) {
  const std::string index = read_file(source_path("docs/README.md"));
  for (const fs::path& page : pages()) {
    for (const std::string& link : between(read_file(page), "](", ")")) {
      if (link.find("://") != std::string::npos) continue;
      EXPECT_TRUE(fs::exists(page.parent_path() / link.substr(0, link.find('#'))))
          << page << " links to " << link;
    }
    if (page.filename() == "README.md") continue;
    EXPECT_NE(index.find('(' + page.lexically_relative(source_path("docs")).string()),
              std::string::npos)
        << page;
  }
}

}  // namespace
}  // namespace thrum::test
