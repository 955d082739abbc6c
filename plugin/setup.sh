# shellcheck shell=bash
# Installs packages and builds. Sourced from the top of the checkout; writes only to standard error.

build_root=${GMM_BUILD_ROOT:-$PWD/build}
# shellcheck disable=SC2034  # For the scripts that source this.
build_packages=(g++ cmake ninja-build pkgconf tshark libwireshark-dev libwiretap-dev libglib2.0-dev
  libcli11-dev nlohmann-json3-dev libpugixml-dev libgcrypt20-dev libtomcrypt-dev util-linux)

install_packages() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. The build needs the likes of: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  {
    # One source that cannot be reached need not stop the others.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
  } >&2 </dev/null
}

# build NAME [CMAKE OPTION...] builds in build/NAME. It is silent when there is nothing to do.
build() (
  local folder=$build_root/$1 options
  shift
  options=("$@" "-DGMM_WARNINGS_AS_ERRORS=${GMM_WARNINGS_AS_ERRORS:-OFF}")
  mkdir -p "$folder"
  exec >&2 </dev/null 9>"$folder/lock"
  flock 9
  # A checkout that has moved, or a new Wireshark, needs a new configuration.
  local stamp
  stamp="$PWD $(pkg-config --modversion wireshark 2>/dev/null || true)"
  if [[ $(cat "$folder/stamp" 2>/dev/null) != "$stamp" ]]; then
    rm -rf "$folder/CMakeCache.txt" "$folder/options"
  fi
  if [[ $(cat "$folder/options" 2>/dev/null) != "${options[*]}" ]]; then
    echo "Building in $folder"
    cmake -S . -B "$folder" -G Ninja "${options[@]}" >"$folder/log" 2>&1 || { cat "$folder/log"; exit 1; }
    echo "$stamp" >"$folder/stamp"
    echo "${options[*]}" >"$folder/options"
  fi
  cmake --build "$folder" >"$folder/log" 2>&1 || { cat "$folder/log"; exit 1; }
)
