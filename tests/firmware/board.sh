# Builds images for QEMU's Cortex-M4F and runs them. Sourced by `run` and `measure`.
# shellcheck shell=bash
source "$(dirname "${BASH_SOURCE[0]}")/../../.ci/tools.sh"
target=thumbv7em-none-eabihf
export CARGO_TARGET_DIR=$root/target/firmware DEFMT_LOG=${DEFMT_LOG:-info}
built=$CARGO_TARGET_DIR/$target/release
need qemu-system-arm arm-none-eabi-gcc=gcc-arm-none-eabi

# build_rust IMAGE [CARGO_OPTION...] leaves $built/IMAGE.
build_rust() {
  cross "$target" build --manifest-path tests/firmware/Cargo.toml --release --quiet --bin "$@"
}

emulate() {
  timeout 300 qemu-system-arm -machine mps2-an386 -nographic -semihosting-config enable=on,target=native \
    -kernel "$1" </dev/null
}

# Runs an image that logs through defmt, and prints its log as text.
emulate_logged() {
  cargo build --manifest-path tests/firmware/decode/Cargo.toml --quiet || return
  emulate "$1" | "$CARGO_TARGET_DIR/debug/entromatch-firmware-decode" "$1"
}
