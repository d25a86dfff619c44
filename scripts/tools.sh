# shellcheck shell=bash
# Installs what the other scripts need, once, into a cache that every checkout shares. Source it from the top folder.

TRUNK=0.21.14
# Must equal the wasm-bindgen version in Cargo.toml, scripts/bindgen/manifest.toml and scripts/releases.sha256.
WASM_BINDGEN=0.2.129
WASM=wasm32-unknown-unknown
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/lidgpr
# Where the tools' makers publish their releases. Name a mirror, or set it to nothing to skip the attempt.
RELEASES=${LIDGPR_RELEASES-https://github.com}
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
  if has rustup && RUSTUP_DOWNLOAD_TIMEOUT=20 ${limit[@]+"${limit[@]}"} rustup target add $WASM; then return; fi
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

# has_version TOOL VERSION: also false for a program that cannot run on this system.
has_version() { [ "$("$1" --version 2>/dev/null)" = "$1 $2" ]; }

sha256() { if has sha256sum; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

# platform LIBC: this machine, as the names of releases spell it.
platform() {
  local processor
  processor=$(uname -m | sed 's/^arm64$/aarch64/')
  if [ "$(uname -s)" = Darwin ]; then echo "$processor-apple-darwin"; else echo "$processor-unknown-linux-$1"; fi
}

# install_release ARCHIVE PROGRAM: takes one program out of an archive that scripts/releases.sha256 lists.
install_release() (
  expected=$(awk -v name="$1" '$2 == name { print $1 }' scripts/releases.sha256)
  [ -n "$RELEASES" ] && [ -n "$expected" ] && has curl && work=$(mktemp -d) || exit 1
  trap 'rm -rf "$work"' EXIT
  echo "Downloading $RELEASES/$1" >&2
  # A closed network costs seconds, whether it refuses or stalls.
  curl --fail --location --silent --show-error --connect-timeout 4 --speed-limit 1000 --speed-time 10 \
    --output "$work/archive" "$RELEASES/$1" || exit 1
  if [ "$(sha256 "$work/archive" | cut -d ' ' -f 1)" != "$expected" ]; then
    echo "warning: $1 does not have the checksum in scripts/releases.sha256, so it is not used" >&2
    exit 1
  fi
  tar -xzf "$work/archive" -C "$work" && mkdir -p "$CACHE/bin" && mv -f "$work/$2" "$CACHE/bin/"
)

trunk_from_conda_forge() {
  has micromamba || return 1
  echo "Installing Trunk from conda-forge" >&2
  MAMBA_REMOTE_CONNECT_TIMEOUT_SECS=4 MAMBA_REMOTE_MAX_RETRIES=1 \
    micromamba create --quiet --yes --prefix "$CACHE/conda" --override-channels --channel conda-forge trunk=$TRUNK >&2 &&
    mkdir -p "$CACHE/bin" && ln -sf "$CACHE/conda/bin/trunk" "$CACHE/bin/trunk"
}

need_trunk() {
  if has_version trunk $TRUNK; then return; fi
  if install_release "trunk-rs/trunk/releases/download/v$TRUNK/trunk-$(platform gnu).tar.gz" trunk &&
    has_version trunk $TRUNK; then return; fi
  if trunk_from_conda_forge && has_version trunk $TRUNK; then return; fi
  echo "No prebuilt Trunk is in reach, so it is compiled. That takes a few minutes, once." >&2
  # Unoptimised, it builds three times as quickly and still runs quickly enough.
  CARGO_PROFILE_DEV_DEBUG=0 cargo install --force --debug --locked --root "$CACHE" trunk@$TRUNK
}

need_wasm_bindgen() {
  if has_version wasm-bindgen $WASM_BINDGEN; then return; fi
  local name source=$CACHE/bindgen
  name=wasm-bindgen-$WASM_BINDGEN-$(platform musl)
  if install_release "wasm-bindgen/wasm-bindgen/releases/download/$WASM_BINDGEN/$name.tar.gz" "$name/wasm-bindgen" &&
    has_version wasm-bindgen $WASM_BINDGEN; then return; fi
  echo "No prebuilt wasm-bindgen is in reach, so the part that Trunk uses is compiled. That takes a minute, once." >&2
  mkdir -p "$source"
  cp scripts/bindgen/{main.rs,Cargo.lock} "$source"
  cp scripts/bindgen/manifest.toml "$source/Cargo.toml"
  cargo install --force --debug --locked --root "$CACHE" --path "$source" --target-dir "$source/target"
  rm -rf "$source"
}

need_page_tools() {
  need_wasm_target
  need_trunk
  need_wasm_bindgen
}

# run_trunk COMMAND OPTION...: `serve` takes over this process, so that stopping the script stops the server.
run_trunk() {
  local launch=(command)
  if [ "$1" = serve ]; then launch=(exec); fi
  LIDGPR_BINDGEN=$(command -v wasm-bindgen) PATH="$PWD/scripts/if-changed:$PATH" \
    for_wasm "${launch[@]}" trunk "$1" --skip-version-check --locked "${@:2}"
}

# need_component COMMAND COMPONENT: a part of Rust that gives `cargo COMMAND`.
need_component() { if has rustup && ! cargo "$1" --version &>/dev/null; then rustup component add "$2"; fi; }

need_node() {
  has npm || system_install "Node.js 18 or later" nodejs npm
  [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
}

need_browser() {
  need_node
  if grep -qs '^ID=debian' /etc/os-release; then
    { has chromium && has chromium-headless-shell; } ||
      system_install Chromium chromium chromium-headless-shell fonts-dejavu-core
    has firefox-esr || has firefox || system_install Firefox firefox-esr
    { has WebKitWebDriver && has xvfb-run; } || system_install WebKit --no-install-recommends webkit2gtk-driver xvfb xauth
  elif ! has chromium; then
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
