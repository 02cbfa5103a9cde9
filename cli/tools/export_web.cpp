// thrum export web.
#include <fmt/core.h>

#include <filesystem>

#include "base/text.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"
#include "runtime/export/web.h"

namespace thrum::cli {

void export_web_command(Command& command) {
  command.describe("Makes a web site that plays patches; of several, a gallery.",
                   "Any web server can serve the folder, over https or on localhost. To try it, "
                   "run `python3 -m http.server --bind localhost` in it.");
  auto& options = command.storage<WebOptions>();
  command
      .texts("PATCH", "", options.patches,
             "Patches and folders of them, or their names in the library, such as impacts.")
      .required();
  const auto store_folder = [&options](const std::string& text) {
    if (text.empty()) throw Error("the folder's name is empty");
    options.folder = text;
  };
  command.option("-o,--output", "DIR", store_folder, "The site's folder, which is made if need be.")
      .required();
  command.text("--title", "TEXT", options.title,
               "The site's heading (default: the name of the one patch or folder).");
  command.flag("--force", options.force,
               "Replaces files even if no export wrote them, or they have changed.");
  command.action([&options] {
    const std::size_t count = export_web(options, console_feedback());
    say(fmt::format("wrote {}, with {}",
                    (std::filesystem::path(options.folder) / "index.html").string(),
                    plural(static_cast<std::int64_t>(count), "patch", "patches")));
    return 0;
  });
}

}  // namespace thrum::cli
