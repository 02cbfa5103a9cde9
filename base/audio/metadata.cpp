// Broadcast WAV is EBU Tech 3285. Sound libraries look for the category in iXML's USER and ASWG.
#include "base/audio/metadata.h"

#include <fmt/core.h>

#include <cmath>

#include "base/audio/container_edits.h"
#include "base/audio/containers.h"
#include "base/error.h"
#include "base/text.h"

namespace thrum {
namespace {

constexpr std::string_view kOriginator = "Thrum";
constexpr std::size_t kOggHeaderBytes = 27;
constexpr std::size_t kMaxSegment = 255;
// The comments of an Ogg file share a page with its codebooks.
constexpr std::size_t kMaxCommentBytes = 8000;

std::string big_endian_bytes(std::uint64_t value, int size) {
  const std::string bytes = little_endian_bytes(value, size);
  return {bytes.rbegin(), bytes.rend()};
}

// Never within a UTF-8 character.
std::string cut_to(std::string text, std::size_t size) {
  while (size < text.size() && size > 0 && (text[size] & 0xC0) == 0x80) --size;
  text.resize(std::min(size, text.size()));
  return text;
}

std::string padded(const std::string& text, std::size_t size) {
  std::string bytes = cut_to(text, size);
  bytes.resize(size);
  return bytes;
}

std::string chunk(const std::string& name, const std::string& contents, bool is_aiff = false) {
  return name + (is_aiff ? big_endian_bytes : little_endian_bytes)(contents.size(), 4) + contents +
         std::string(contents.size() % 2, '\0');
}

std::string element(std::string_view name, std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  }
  return text.empty() ? "" : fmt::format("<{0}>{1}</{0}>", name, escaped);
}

std::string ixml(const Metadata& it) {
  std::string user = element("CATID", it.category) + element("FXNAME", it.title) +
                     element("DESCRIPTION", it.description);
  for (const auto& [name, value] : it.fields) user += element(name, value);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<BWFXML><IXML_VERSION>1.61</IXML_VERSION>{}"
      "<ASWG>{}{}</ASWG><USER>{}</USER></BWFXML>\n",
      element("NOTE", it.description), element("catId", it.category), element("fxName", it.title),
      user);
}

std::string wav_chunks(const Metadata& it, double rate, std::int64_t frames) {
  const auto words = [](std::initializer_list<std::int64_t> values) {
    std::string bytes;
    for (const std::int64_t value : values) bytes += little_endian_bytes(value, 4);
    return bytes;
  };
  std::string chunks;
  if (!it.description.empty()) {
    // After the reference come the date, the time and the time code, all blank; then version 1.
    chunks += chunk("bext", padded(it.description, 256) + padded(std::string(kOriginator), 32) +
                                padded("", 32 + 10 + 8 + 8) + padded("\1", 256));
    chunks += chunk("iXML", ixml(it));
    const auto info = [](const char* name, const std::string& text) {
      return text.empty() ? "" : chunk(name, text + '\0');
    };
    chunks += chunk("LIST", "INFO" + info("INAM", it.title) + info("IGNR", it.category));
  }
  if (it.loops) {
    // One forward loop without end, which sounds as it is at middle C.
    chunks += chunk("smpl", words({0, 0, std::llround(1e9 / rate), 60, 0, 0, 0, 1, 0}) +
                                words({0, 0, 0, frames - 1, 0, 0}));
  }
  return chunks;
}

std::string aiff_chunks(const Metadata& it, std::int64_t frames) {
  const auto word = [](std::uint64_t value) { return big_endian_bytes(value, 2); };
  std::string chunks;
  if (!it.description.empty())
    chunks += chunk("NAME", it.title, true) + chunk("ANNO", it.description, true) +
              chunk("iXML", ixml(it), true);
  if (it.channel_mask != 0) {
    constexpr std::uint32_t kUseBitmap = 1 << 16;
    chunks += chunk(
        "CHAN",
        big_endian_bytes(kUseBitmap, 4) + big_endian_bytes(it.channel_mask, 4) + padded("", 4),
        true);
  }
  if (it.loops) {
    // Two nameless markers; and an instrument, for all keys and velocities, that loops between
    // them.
    chunks += chunk(
        "MARK", word(2) + word(1) + padded("", 6) + word(2) + big_endian_bytes(frames, 4) + word(0),
        true);
    chunks += chunk(
        "INST",
        std::string{60, 0, 0, 127, 1, 127} + word(0) + word(1) + word(1) + word(2) + padded("", 6),
        true);
  }
  return chunks;
}

// Puts `chunks` before the one that holds the samples.
void insert_chunks(StagedFile& file, const std::string& chunks, bool is_aiff) {
  if (chunks.empty()) return;
  const auto number = is_aiff ? big_endian : little_endian;
  const std::uint64_t size = number(read_at(file, 4, 4)) + chunks.size();
  splice(file, find_chunk(file, is_aiff ? "SSND" : "data"), 0, chunks);
  write_at(file, 4, (is_aiff ? big_endian_bytes : little_endian_bytes)(size, 4));
}

std::vector<std::string> comments_of(const Metadata& it, std::int64_t frames) {
  std::vector<std::string> comments;
  if (it.loops) comments = {"LOOPSTART=0", fmt::format("LOOPLENGTH={}", frames)};
  const auto add = [&](const std::string& name, const std::string& text) {
    if (!it.description.empty() && !text.empty())
      comments.push_back(cut_to(name + '=' + text, kMaxCommentBytes));
  };
  add("TITLE", it.title);
  add("DESCRIPTION", it.description);
  add("CATID", it.category);
  for (const auto& [name, value] : it.fields) add(name, value);
  return comments;
}

// `block` starts with the vendor's name, and then the count of the comments.
std::string with_comments(std::string block, const std::vector<std::string>& comments) {
  const std::size_t at = 4 + little_endian(block.substr(0, 4));
  std::string more = little_endian_bytes(little_endian(block.substr(at, 4)) + comments.size(), 4);
  for (const std::string& comment : comments)
    more += little_endian_bytes(comment.size(), 4) + comment;
  return block.replace(at, 4, more);
}

// libFLAC always writes a block of comments.
void add_flac_comments(StagedFile& file, const std::vector<std::string>& comments) {
  constexpr int kCommentBlock = 4;
  for (std::int64_t at = 4;;) {
    const std::string header = read_at(file, at, 4);
    const std::size_t size = big_endian(header.substr(1));
    if ((header[0] & 0x7F) == kCommentBlock) {
      const std::string block = with_comments(read_at(file, at + 4, size), comments);
      return splice(file, at + 1, 3 + size, big_endian_bytes(block.size(), 3) + block);
    }
    at += 4 + size;
  }
}

// The comments are the first packet of the second page, after its type and the word "vorbis".
void add_ogg_comments(StagedFile& file, const std::vector<std::string>& comments) {
  constexpr std::int64_t kSecondPage = 58;
  constexpr std::size_t kSignatureBytes = 7;
  const std::int64_t at = kSecondPage + kOggHeaderBytes - 1;
  const std::string lacing = read_at(file, at + 1, big_endian(read_at(file, at, 1)));
  const std::size_t whole = lacing.find_first_not_of('\xFF');
  const std::size_t size = whole * kMaxSegment + big_endian(lacing.substr(whole, 1));
  const std::string old = read_at(file, at + 1 + lacing.size(), size);
  const std::string packet =
      old.substr(0, kSignatureBytes) + with_comments(old.substr(kSignatureBytes), comments);
  const std::string table = std::string(packet.size() / kMaxSegment, '\xFF') +
                            static_cast<char>(packet.size() % kMaxSegment) +
                            lacing.substr(whole + 1);
  if (table.size() > kMaxSegment)
    throw Error(fmt::format("cannot write '{}': its metadata is too long", file.path()));
  splice(file, at, 1 + lacing.size() + size, static_cast<char>(table.size()) + table + packet);
}

}  // namespace

void add_metadata(StagedFile& file, const Metadata& metadata, double rate, std::int64_t frames) {
  const std::string magic = read_at(file, 0, 4);
  std::vector<std::string> comments = comments_of(metadata, frames);
  if (magic == "RIFF") {
    constexpr std::int64_t kMaskAt = 28;  // in the extensible "fmt " chunk
    if (metadata.channel_mask != 0)
      write_at(file, find_chunk(file, "fmt ") + kMaskAt,
               little_endian_bytes(metadata.channel_mask, 4));
    insert_chunks(file, wav_chunks(metadata, rate, frames), false);
  } else if (magic == "FORM") {
    insert_chunks(file, aiff_chunks(metadata, frames), true);
  } else if (magic == "fLaC") {
    if (metadata.channel_mask != 0)
      comments.push_back(
          fmt::format("WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x{:X}", metadata.channel_mask));
    if (!comments.empty()) add_flac_comments(file, comments);
  } else if (magic == "OggS" && !comments.empty()) {
    add_ogg_comments(file, comments);
  }
}

}  // namespace thrum
