# shellcheck shell=bash
# Sourced by the other scripts: installs packages and builds targets. All output goes to stderr.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

sources=${XDG_CACHE_HOME:-$HOME/.cache}/thrum-sources

fail() {
  echo "thrum: $*" >&2
  exit 1
}

# install_packages LIST... installs what is missing from scripts/packages/LIST.txt.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    return 0 # Not Debian: CMake will name what is missing.
  fi
  local list wanted missing as_root=()
  mapfile -t wanted < <(for list; do grep -v '^#' "$root/scripts/packages/$list.txt"; done | sort -u)
  mapfile -t missing < <(
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null |
      sed -n 's/^installed //p' | sort -u | comm -13 - <(printf '%s\n' "${wanted[@]}")
  )
  if ((${#missing[@]} == 0)); then
    return 0
  fi
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update >&2 </dev/null || echo "Could not update the package lists" >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null </dev/null ||
    fail "could not install ${missing[*]}"
}

# apt-get, with private lists that have the source packages of this machine's own archives too.
source_apt() {
  local state=$sources/.apt
  local apt=(apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$state/parts"
    -o Dir::State::Lists="$state/lists" -o Dir::Cache="$state" -o APT::Sandbox::User="$(id -un)")
  if [[ -z $(find "$state/updated" -mmin -60 2>/dev/null) ]]; then
    mkdir -p "$state/parts" "$state/lists/partial"
    local file
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
      grep -qsE 'debian|ubuntu' "$file" || continue
      sed -E -e 's/^Types:.*/Types: deb deb-src/' -e '/^deb-src /d' -e 's/^deb (.*)/&\ndeb-src \1/' \
        "$file" >"$state/parts/${file##*/}"
    done
    "${apt[@]}" update >&2 </dev/null && touch "$state/updated"
  fi
  "${apt[@]}" "$@" >&2 </dev/null
}

# unpack_source NAME puts Debian's source package in $sources/NAME, with Debian's patches.
unpack_source() {
  local scratch=$sources/.$1 patch
  rm -rf "$scratch"
  mkdir -p "$scratch/tree"
  # apt keeps only what it has verified. Some mirrors have a package's upstream part alone.
  (cd "$scratch" && source_apt source --download-only --only-source "$1" 2>log) ||
    grep '^E:' "$scratch/log" >&2
  tar -xf "$scratch"/*.orig.tar.?z -C "$scratch/tree" --strip-components=1 2>/dev/null || return
  if tar -xf "$scratch"/*.debian.tar.* -C "$scratch/tree" 2>/dev/null; then
    while read -r patch _; do
      patch -s -p1 -d "$scratch/tree" -i "debian/patches/$patch" >&2 || return
    done < <(grep -s '^[^#]' "$scratch/tree/debian/patches/series")
  else
    echo "Building $1 without Debian's patches" >&2
  fi
  cat "$scratch"/tree/{debian/copyright,COPYING,LICENSE} >"$sources/licences/$1.txt" 2>/dev/null
  mv "$scratch/tree" "$sources/$1" && rm -r "$scratch"
}

# fetch_sources LIST... unpacks what is missing from scripts/sources/LIST.txt, or fails and names it.
fetch_sources() {
  mkdir -p "$sources/include" "$sources/licences"
  (
    flock 9
    local list name missing=()
    for list; do
      while read -r name; do
        [[ -d $sources/$name ]] || { command -v apt-get >/dev/null && unpack_source "$name"; } ||
          missing+=("$name")
      done < <(grep -v '^#' "$root/scripts/sources/$list.txt")
    done
    ln -sf /usr/include/{boost,nlohmann,CLI,eigen3/Eigen,eigen3/unsupported} "$sources/include"
    for name in libboost-dev nlohmann-json3-dev libcli11-dev libeigen3-dev; do
      cp -u "/usr/share/doc/$name/copyright" "$sources/licences/$name.txt" 2>/dev/null
    done
    ((${#missing[@]} == 0)) || fail "could not fetch Debian's source packages ${missing[*]}"
  ) 9>"$sources/.lock"
}

# Adds to `options` what makes exported plug-ins portable, if the sources can be had.
use_sources() {
  if fetch_sources portable; then
    options+=(-DTHRUM_SOURCES="$sources")
  else
    echo "Exported plug-ins will need this machine's libraries" >&2
  fi
}

# build FOLDER [-DOPTION=VALUE]... TARGET... configures if need be, and builds.
build() {
  local folder=$root/$1 stale=false options=()
  shift
  mkdir -p "$folder"
  while [[ $1 == -D* ]]; do
    options+=("$1")
    local setting=${1#-D}
    grep -qsx "${setting%%=*}:[A-Z]*=${setting#*=}" "$folder/CMakeCache.txt" || stale=true
    shift
  done
  (
    flock 9 # Commands started side by side share one build.
    if $stale || [[ ! -f $folder/build.ninja ]]; then
      cmake -S "$root" -B "$folder" -G Ninja --log-level=WARNING "${options[@]}" >/dev/null || exit
    fi
    # Ninja always says something; keep quiet unless it compiles or fails.
    ninja -C "$folder" -j "$(nproc)" "$@" </dev/null |
      { grep --line-buffered -Ev '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2
  ) 9>"$folder/.lock" || fail "the build failed"
}
