// The entry point of the one CLAP binary. The package at its end says which plug-in it is.
#include <clap/entry.h>
#include <clap/plugin-factory.h>

#include <array>
#include <memory>
#include <mutex>

#include "base/version.h"
#include "runtime/hosts/clap/plugin.h"
#include "runtime/hosts/plugin/boundary.h"

namespace thrum::clap {
namespace {

struct Description {
  explicit Description(plugin::Package from) : package(std::move(from)) {
    package.files.clear();
    if (package.is_effect) features = {CLAP_PLUGIN_FEATURE_AUDIO_EFFECT};
  }

  plugin::Package package;
  std::array<const char*, 3> features{CLAP_PLUGIN_FEATURE_INSTRUMENT,
                                      CLAP_PLUGIN_FEATURE_SYNTHESIZER};
  clap_plugin_descriptor descriptor{.clap_version = CLAP_VERSION_INIT,
                                    .id = package.id.c_str(),
                                    .name = package.name.c_str(),
                                    .vendor = plugin::kVendor,
                                    .url = "",
                                    .manual_url = "",
                                    .support_url = "",
                                    .version = version(),
                                    .description = package.about.c_str(),
                                    .features = features.data()};
};

// A host and a wrapper inside it may each initialise the binary.
std::mutex mutex;
int users = 0;
std::unique_ptr<const Description> description;

bool init(const char* /*path*/) {
  return plugin::or_else(false, [] {
    const std::scoped_lock lock(mutex);
    if (users == 0) {
      description = std::make_unique<Description>(plugin::read_package(os::own_binary()));
    }
    ++users;
    return true;
  });
}

void deinit() {
  const std::scoped_lock lock(mutex);
  if (users > 0 && --users == 0) description.reset();
}

constexpr clap_plugin_factory kFactory{
    .get_plugin_count = [](const clap_plugin_factory*) { return description ? 1U : 0U; },
    .get_plugin_descriptor =
        [](const clap_plugin_factory*, std::uint32_t index) {
          return description && index == 0 ? &description->descriptor : nullptr;
        },
    .create_plugin =
        [](const clap_plugin_factory*, const clap_host* host, const char* id) {
          const bool known = description && id != nullptr && description->package.id == id;
          return plugin::or_else<const clap_plugin*>(nullptr, [&] {
            return known ? create_plugin(&description->descriptor, host) : nullptr;
          });
        }};

const void* get_factory(const char* id) {
  return std::string_view(id) == CLAP_PLUGIN_FACTORY_ID ? &kFactory : nullptr;
}

}  // namespace
}  // namespace thrum::clap

const clap_plugin_entry clap_entry{CLAP_VERSION_INIT, thrum::clap::init, thrum::clap::deinit,
                                   thrum::clap::get_factory};
