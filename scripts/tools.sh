# shellcheck shell=bash
# Installs what the other scripts need, once, into a cache that every checkout shares. Source it from the top folder.

TRUNK=0.21.14
# Must equal the wasm-bindgen version in Cargo.toml.
WASM_BINDGEN=0.2.129
WASM=wasm32-unknown-unknown
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/lidgpr
export PATH="$CACHE/bin:$PATH"
# Panic messages name source files, and would otherwise publish the builder's home folder.
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo"

has() { command -v "$1" >/dev/null; }

fail() {
  echo "error: $*" >&2
  exit 1
}

# system_install WHAT PACKAGE...
system_install() {
  local what=$1 root=()
  shift
  has apt-get || fail "install $what, then run this again"
  [ "$(id -u)" = 0 ] || root=(sudo)
  echo "Installing $what: $*" >&2
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >&2
}

has_wasm_target() { [ -d "$(rustc --print target-libdir --target $WASM)" ]; }

has_debian_rust() { [ -x "$CACHE/debian/cargo" ] && has wasm-ld-22; }

# Where rustup cannot download the target, Debian's Rust builds the standard library for it from source.
need_wasm_target() {
  has cargo || fail "install Rust 1.95 or later, then run this again"
  if has_wasm_target || has_debian_rust; then return; fi
  local limit=()
  if has timeout; then limit=(timeout 120); fi
  if has rustup && ${limit[@]+"${limit[@]}"} rustup target add $WASM; then return; fi
  system_install "Rust's $WASM target" rustc-web cargo-web rust-web-src rust-web-clippy lld-22
  mkdir -p "$CACHE/debian"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$CACHE/debian"
}

# Runs a command with a Rust that can build for the browser.
for_wasm() {
  if has_wasm_target; then
    "$@"
  else
    PATH="$CACHE/debian:$PATH" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort \
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 "$@"
  fi
}

# The tools themselves are barely optimised, which makes their one build three times as quick.
need_page_tools() {
  need_wasm_target
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $WASM_BINDGEN" ]; then
    CARGO_PROFILE_RELEASE_OPT_LEVEL=1 cargo install --locked --root "$CACHE" wasm-bindgen-cli@$WASM_BINDGEN --bin wasm-bindgen
  fi
  if [ "$(trunk --version 2>/dev/null)" != "trunk $TRUNK" ]; then
    CARGO_PROFILE_DEV_DEBUG=0 cargo install --debug --locked --root "$CACHE" trunk@$TRUNK
  fi
}

need_browser() {
  has npm || system_install "Node.js 18 or later" nodejs npm
  [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
  if has chromium; then return; fi
  if grep -qs '^ID=debian' /etc/os-release; then
    system_install Chromium chromium fonts-dejavu-core
  else
    npx playwright install --with-deps chromium
  fi
}

# need_python NAME REQUIREMENTS: a virtual environment at $CACHE/NAME with those packages.
need_python() {
  local home=$CACHE/$1
  if cmp -s "$2" "$home/requirements.txt" && "$home/bin/python" -c '' 2>/dev/null; then return; fi
  python3 -c 'import ensurepip' 2>/dev/null || system_install "Python 3.11 or later" python3 python3-venv
  python3 -m venv --clear "$home"
  "$home/bin/pip" install --quiet -r "$2"
  cp "$2" "$home/requirements.txt"
}
