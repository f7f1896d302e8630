# Installs the tools that a check lacks. Sourced by the scripts here and in tests/firmware.
# shellcheck shell=bash
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"
export PATH=$root/target/tools/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

has() { command -v "$1" >/dev/null; }

apt_install() {
  local sudo=()
  has apt-get || { echo "please install what Debian calls: $*" >&2 && return 1; }
  ((EUID == 0)) || sudo=(sudo)
  # The lock keeps checks that run side by side from installing at once.
  local apt=(flock "$root/.ci/tools.sh" "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  echo "installing $*" >&2
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install --no-install-recommends "$@" >/dev/null
}

# need COMMAND[=PACKAGE]...: installs the Debian packages of the commands that are missing.
need() {
  local tool packages=()
  for tool; do has "${tool%=*}" || packages+=("${tool#*=}"); done
  ((${#packages[@]} == 0)) || apt_install "${packages[@]}"
}

# need_crate NAME VERSION: builds a missing tool under target/, unoptimised because that is quicker.
need_crate() {
  has "$1" || CARGO_PROFILE_DEV_DEBUG=false cargo install "$1" --version "$2" --locked --debug --quiet --root "$root/target/tools"
}

# cross TARGET COMMAND [ARGUMENT...]: runs a cargo command for a target without an operating system. It uses
# rustup's standard library if that can be had, and otherwise (or with CROSS_TOOLCHAIN=debian) builds one.
cross() {
  local target=$1 command=$2
  shift 2
  if [[ ${CROSS_TOOLCHAIN:-} != debian ]] && ! compgen -G "$(rustc --print target-libdir --target "$target")/libcore-*" >/dev/null; then
    timeout 90 rustup target add "$target" >&2 || export CROSS_TOOLCHAIN=debian
  fi
  if [[ ${CROSS_TOOLCHAIN:-} != debian ]]; then
    cargo "$command" --target "$target" "$@"
    return
  fi
  local packages=(rustc-web cargo-web rust-web-src rust-web-clippy lld-22) name=${target^^}
  [[ $(dpkg-query -W -f '${db:Status-Status} ' "${packages[@]}" 2>&1) =~ ^(installed ){5}$ ]] || apt_install "${packages[@]}"
  env PATH="/usr/bin:$PATH" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 "CARGO_TARGET_${name//-/_}_LINKER=ld.lld-22" \
    /usr/bin/cargo "$command" -Zbuild-std=core,alloc --target "$target" "$@"
}

need_components() {
  { cargo fmt --version && cargo clippy --version; } &>/dev/null || rustup component add rustfmt clippy
}
