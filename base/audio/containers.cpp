#include "base/audio/containers.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/text.h"

namespace thrum {
namespace {

constexpr std::int64_t kId3v1Bytes = 128;
constexpr std::size_t kSearchedBytes = 1 << 16;

std::string_view part(std::string_view bytes, std::size_t at, std::size_t count) {
  return bytes.substr(std::min(at, bytes.size()), count);
}

bool is_blank(std::string_view bytes) { return bytes.find_first_not_of('\0') == std::string::npos; }

std::int64_t seven_bit_digits(std::string_view digits) {
  std::int64_t value = 0;
  for (const char digit : digits) value = value << 7 | (digit & 0x7F);
  return value;
}

// 0 if these four bytes are no header of a layer II or III frame.
std::size_t mpeg_frame_bytes(std::string_view header) {
  constexpr std::array<std::array<int, 15>, 3> kKilobits{
      {{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},  // MPEG-1, layer II
       {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},   // layer III
       {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}}};     // MPEG-2 and 2.5
  constexpr std::array kRates{44100, 48000, 32000};
  const std::uint64_t bits = big_endian(header);
  const auto field = [&](int shift, int mask) { return static_cast<int>(bits >> shift) & mask; };
  const int version = field(19, 3);
  const int layer = 4 - field(17, 3);
  if (bits >> 21 != 0x7FF || version == 1 || (layer != 2 && layer != 3) ||
      field(12, 15) % 15 == 0 || field(10, 3) == 3) {
    return 0;
  }
  const int rate = kRates[field(10, 3)] >> (version == 3 ? 0 : version == 2 ? 1 : 2);
  const int frames = layer == 3 && version != 3 ? 576 : 1152;
  return frames * 125 * kKilobits[version == 3 ? layer - 2 : 2][field(12, 15)] / rate + field(9, 1);
}

// The contents of the first chunk of a RIFF or AIFF file with this name.
std::string_view chunk(std::string_view file, std::string_view name) {
  const auto number = file.starts_with("FORM") ? big_endian : little_endian;
  for (std::uint64_t at = 12; at + 8 <= file.size();) {
    const std::uint64_t size = number(file.substr(at + 4, 4));
    if (file.substr(at, 4) == name) return file.substr(at + 8, size);
    at += 8 + size + size % 2;
  }
  return {};
}

Extent wav_loop(std::string_view file) {
  const std::string_view sampler = chunk(file, "smpl");
  if (sampler.size() < 60 || little_endian(sampler.substr(28, 4)) == 0) return {};
  const auto frame = [&](std::size_t at) {
    return static_cast<std::int64_t>(little_endian(sampler.substr(at, 4)));
  };
  return {frame(44), frame(48) + 1};  // it names the last frame
}

Extent aiff_loop(std::string_view file) {
  const std::string_view instrument = chunk(file, "INST");
  if (instrument.size() < 14 || big_endian(instrument.substr(8, 2)) == 0) return {};
  const std::string_view markers = chunk(file, "MARK");
  Extent loop;
  for (std::size_t at = 2; at + 7 <= markers.size();
       at += 8 + big_endian(markers.substr(at + 6, 1)) / 2 * 2) {
    const auto frame = static_cast<std::int64_t>(big_endian(markers.substr(at + 2, 4)));
    if (markers.substr(at, 2) == instrument.substr(10, 2)) loop.begin = frame;
    if (markers.substr(at, 2) == instrument.substr(12, 2)) loop.end = frame;
  }
  return loop;
}

// Each comment follows its length.
Extent comment_loop(std::string_view file) {
  const std::string head = lower_case(file.substr(0, kSearchedBytes));
  const auto number = [&](std::string_view key) {
    std::int64_t value = 0;
    if (const std::size_t at = head.find(key); at != std::string::npos && at >= 4) {
      const std::string_view digits =
          part(part(file, at, little_endian(file.substr(at - 4, 4))), key.size(), 12);
      std::from_chars(digits.data(), digits.data() + digits.size(), value);
    }
    return value;
  };
  const std::int64_t begin = number("loopstart=");
  const std::int64_t length = number("looplength=");
  return {begin, length > 0 ? begin + length : number("loopend=")};
}

}  // namespace

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;)
    value = value << 8 | static_cast<unsigned char>(bytes[i]);
  return value;
}

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const unsigned char byte : bytes) value = value << 8 | byte;
  return value;
}

std::int64_t id3_bytes(const Peek& peek) {
  const std::string tag = peek(0, 10);
  return tag.starts_with("ID3") ? 10 + seven_bit_digits(tag.substr(6)) : 0;
}

std::int64_t size_without_tags(const Peek& peek, std::int64_t size) {
  while (size > kId3v1Bytes) {
    const std::string end = peek(size - kId3v1Bytes, kId3v1Bytes);
    const std::string_view ape = std::string_view(end).substr(kId3v1Bytes - 32);
    const std::string_view id3 = ape.substr(22);
    std::int64_t tag_bytes = 0;
    if (end.starts_with("TAG")) {
      tag_bytes = kId3v1Bytes;
    } else if (ape.starts_with("APETAGEX")) {
      const bool has_header = (ape[23] & 0x80) != 0;
      tag_bytes =
          static_cast<std::int64_t>(little_endian(ape.substr(12, 4))) + (has_header ? 32 : 0);
    } else if (id3.starts_with("3DI")) {
      tag_bytes = 20 + seven_bit_digits(id3.substr(6));
    }
    if (tag_bytes < 20 || tag_bytes >= size) break;
    size -= tag_bytes;
  }
  return size;
}

std::optional<Extent> unsized_wav_samples(const Peek& peek, std::int64_t size) {
  const std::string head = peek(0, 12);
  if (!head.starts_with("RIFF") || !head.ends_with("WAVE")) return {};
  Extent samples;
  for (std::int64_t at = 12;; at = samples.end + samples.end % 2) {
    if (at + 8 > size) return {};
    const std::string header = peek(at, 8);
    samples = {at + 8, at + 8 + static_cast<std::int64_t>(little_endian(header.substr(4)))};
    if (header.starts_with("data")) break;
  }
  const std::int64_t end = size_without_tags(peek, size);
  if (samples.end + 16 > end) return {};
  // Some writers leave out the byte that pads a chunk to an even length.
  const std::string rest = peek(samples.end, 4096);
  for (const std::int64_t pad : {std::int64_t{0}, samples.end % 2}) {
    const std::string_view header = std::string_view(rest).substr(pad, 8);
    const bool is_named =
        std::ranges::all_of(header.substr(0, 4), [](char c) { return c >= ' ' && c <= '~'; });
    const auto next_end =
        samples.end + pad + 8 + static_cast<std::int64_t>(little_endian(header.substr(4)));
    const bool riff_goes_on =
        static_cast<std::int64_t>(little_endian(head.substr(4, 4))) > samples.end;
    if (header.starts_with("ID3") || (is_named && (next_end <= size || riff_goes_on))) return {};
  }
  if (samples.end > samples.begin && is_blank(rest) &&
      is_blank(peek(std::max(samples.end, end - 4096), 4096)))
    return {};
  return Extent{samples.begin, end};
}

std::optional<std::int64_t> first_mpeg_frame(const Peek& peek) {
  constexpr int kRun = 4;
  const std::int64_t start = id3_bytes(peek);
  const std::string bytes = peek(start, 2 * kSearchedBytes);
  for (std::size_t first = 0; first < kSearchedBytes; ++first) {
    int frames = 0;
    for (std::size_t at = first; frames < kRun; ++frames) {
      const std::size_t length = mpeg_frame_bytes(part(bytes, at, 4));
      if (length == 0 || bytes[at + 1] != bytes[first + 1]) break;
      at += length;
    }
    if (frames == kRun) return start + first;
  }
  return {};
}

std::optional<std::int64_t> padded_mpeg_end(const Peek& peek, std::int64_t first,
                                            std::int64_t size) {
  constexpr std::int64_t kSampleBytes = 16;
  size = size_without_tags(peek, size);
  if (size < kSampleBytes || !is_blank(peek(size - kSampleBytes, kSampleBytes))) return {};
  std::int64_t end = first;
  while (const std::size_t length = mpeg_frame_bytes(peek(end, 4))) end += length;
  const bool is_padding =
      end < size && is_blank(peek(end, std::min<std::int64_t>(size - end, kSearchedBytes)));
  return is_padding && end > first ? std::optional(end) : std::nullopt;
}

std::vector<Extent> ogg_links(const Peek& peek, std::int64_t size) {
  constexpr std::size_t kHeaderBytes = 27;
  std::vector<Extent> links{{0, size}};
  // Streams that play together all start before any goes on.
  bool has_gone_on = false;
  for (std::int64_t at = 0; at < size;) {
    const std::string page = peek(at, kHeaderBytes + 255);
    if (!page.starts_with("OggS")) break;
    const bool starts = (page[5] & 2) != 0;
    if (starts && has_gone_on) {
      links.back().end = at;
      links.push_back({at, size});
    }
    has_gone_on = !starts;
    at += kHeaderBytes;
    for (const unsigned char length : page.substr(kHeaderBytes, big_endian(page.substr(26, 1))))
      at += 1 + length;
  }
  return links;
}

bool needs_ffmpeg(std::string_view head) {
  const std::string_view box = part(head, 4, 4);
  const std::string_view brand = part(head, 8, 4);
  const bool is_picture =
      brand.starts_with("hei") || brand == "mif1" || brand == "avif" || brand == "crx ";
  const bool is_aac = (big_endian(part(head, 0, 2)) & 0xFFF6) == 0xFFF0;
  const auto starts = [&](std::string_view magic) { return head.starts_with(magic); };
  return (box == "ftyp" && !is_picture) || box == "moov" || box == "mdat" || box == "wide" ||
         brand == "AVI " || is_aac ||
         std::ranges::any_of(std::to_array<std::string_view>(
                                 {"\x1A\x45\xDF\xA3", "\x30\x26\xB2\x75", "#!AMR", "wvpk", "MAC "}),
                             starts);
}

bool looks_like_audio(std::string_view head) {
  const std::string_view form = part(head, 8, 4);
  const auto starts = [&](std::string_view magic) { return head.starts_with(magic); };
  return form == "WAVE" || form == "AIFF" || form == "AIFC" || needs_ffmpeg(head) ||
         std::ranges::any_of(
             std::to_array<std::string_view>({"fLaC", "OggS", "ID3", ".snd", "caff", "\xFF\xFB"}),
             starts);
}

std::optional<Extent> loop_points(std::string_view file) {
  const Extent loop = part(file, 8, 4) == "WAVE"                             ? wav_loop(file)
                      : file.starts_with("FORM")                             ? aiff_loop(file)
                      : file.starts_with("fLaC") || file.starts_with("OggS") ? comment_loop(file)
                                                                             : Extent{};
  return loop.begin >= 0 && loop.end > loop.begin ? std::optional(loop) : std::nullopt;
}

}  // namespace thrum
