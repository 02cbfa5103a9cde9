// The entry points of the one VST3 binary. The package at its end says which plug-in it is.
#include <travesty/factory.h>

#include <array>
#include <atomic>
#include <limits>

#include "base/random.h"
#include "base/version.h"
#include "runtime/hosts/vst3/com.h"
#include "runtime/hosts/vst3/plugin.h"

namespace thrum::vst3 {
namespace {

using plugin::copy_text;
using vst3::copy_text;

constexpr std::int32_t kUnicode = 0x10;

// Sessions store it, so this can never change. Windows orders the first eight bytes as a GUID's,
// and so the id reads the same on every system.
std::array<std::uint8_t, 16> class_id_of(std::string_view id) {
  std::array<std::uint8_t, 16> bytes{};
  for (int i = 0; i < 16; ++i) bytes[i] = derive_seed(i / 8, id) >> (56 - i % 8 * 8);
  if (V3_COM_COMPAT) {
    std::reverse(&bytes[0], &bytes[4]);
    std::swap(bytes[4], bytes[5]);
    std::swap(bytes[6], bytes[7]);
  }
  return bytes;
}

class Factory {
 public:
  explicit Factory(const plugin::Package& package)
      : id_(package.id), name_(package.name), is_effect_(package.is_effect) {}

  void* find(const v3_tuid iid) {
    const bool known =
        v3_tuid_match(iid, v3_funknown_iid) || v3_tuid_match(iid, v3_plugin_factory_iid) ||
        v3_tuid_match(iid, v3_plugin_factory_2_iid) || v3_tuid_match(iid, v3_plugin_factory_3_iid);
    return known ? &interface_ : nullptr;
  }

  std::atomic<std::uint32_t> references = 1;

 private:
  v3_result get_factory_info(v3_factory_info* info) {
    *info = {};
    copy_text(plugin::kVendor, info->vendor);
    info->flags = kUnicode;
    return kOk;
  }

  // Each of the three versions of Info has the members of the one before.
  template <class Info>
  v3_result get_class_info(std::int32_t index, Info* info) {
    if (index != 0) return kInvalidArgument;
    *info = {};
    std::ranges::copy(class_id_of(id_), info->class_id);
    info->cardinality = std::numeric_limits<std::int32_t>::max();
    copy_text("Audio Module Class", info->category);
    copy_text(name_, info->name);
    if constexpr (!std::is_same_v<Info, v3_class_info>) {
      copy_text(is_effect_ ? "Fx" : "Instrument|Synth", info->sub_categories);
      copy_text(plugin::kVendor, info->vendor);
      copy_text(version(), info->version);
      copy_text("VST 3.7.4", info->sdk_version);
    }
    return kOk;
  }

  v3_result create_instance(const v3_tuid class_id, const v3_tuid iid, void** instance) {
    *instance = nullptr;
    if (!v3_tuid_match(class_id, class_id_of(id_).data())) return kNoInterface;
    *instance = create_plugin(plugin::own_package(id_), iid);
    return *instance != nullptr ? kOk : kNoInterface;
  }

  static constexpr v3_plugin_factory_cpp kTable{
      Unknown<Factory>::kTable,
      {.get_factory_info = kCall<&Factory::get_factory_info>,
       .num_classes = Returns<1>(),
       .get_class_info = kCall<&Factory::get_class_info<v3_class_info>>,
       .create_instance = kCall<&Factory::create_instance>},
      {.get_class_info_2 = kCall<&Factory::get_class_info<v3_class_info_2>>},
      {.get_class_info_utf16 = kCall<&Factory::get_class_info<v3_class_info_3>>,
       .set_host_context = Returns<kOk>()}};

  Interface<Factory> interface_{&kTable, this};
  std::string id_;
  std::string name_;
  bool is_effect_;
};

}  // namespace
}  // namespace thrum::vst3

#ifdef _WIN32
#define THRUM_ENTRY extern "C" __declspec(dllexport)
THRUM_ENTRY bool InitDll() { return true; }
THRUM_ENTRY bool ExitDll() { return true; }
#else
#define THRUM_ENTRY extern "C" __attribute__((visibility("default")))
THRUM_ENTRY bool ModuleEntry(void* /*library*/) { return true; }
THRUM_ENTRY bool ModuleExit() { return true; }
#endif

THRUM_ENTRY void* V3_API GetPluginFactory() {
  using namespace thrum;
  return plugin::or_else<void*>(nullptr, [] {
    return (new vst3::Factory(plugin::read_package(os::own_binary())))->find(v3_funknown_iid);
  });
}
