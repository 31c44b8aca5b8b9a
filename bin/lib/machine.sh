# Prepares a Debian or Ubuntu machine for the labs.

# Runs the calling script again as root, if it is not.
become_root() {
  [ "$(id -u)" = 0 ] && return
  if ! command -v sudo >/dev/null; then
    echo "The labs make network namespaces, which needs root. Run this as root." >&2
    exit 1
  fi
  echo "The labs make network namespaces, which needs root: continuing under sudo." >&2
  local status=0 quiet=-n
  [ -t 0 ] && quiet=
  sudo $quiet --preserve-env=JAVA_HOME,CI "$0" "$@" || status=$?
  # Leave the build output to the owner of the checkout.
  sudo -n find "$root" -maxdepth 2 -name target -exec chown -R "$(id -u):$(id -g)" {} + 2>/dev/null || true
  exit "$status"
}

has_jdk() {
  local version
  version=$("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version 2>&1 | sed -n 's/^javac \([0-9]*\).*/\1/p')
  [ "${version:-0}" -ge 17 ]
}

confirm() {
  echo "$1" >&2
  [ -t 0 ] || return 0
  read -rp "Go on? [Y/n] " answer
  case $answer in "" | [Yy]*) ;; *) exit 1 ;; esac
}

is_offered() {
  [ -n "$(apt-cache search --names-only "^$1\$")" ]
}

# Installs those of the named packages that are missing, and a JDK if there is none.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so see to these yourself: JDK 17 $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  has_jdk || missing+=(JDK)
  [ ${#missing[@]} -gt 0 ] || return 0
  confirm "These are missing, and will be installed with apt: ${missing[*]}"
  apt-get update -qq >&2 || echo "apt-get update failed; trying with the lists that are here." >&2
  local jdk=default-jdk-headless
  ! is_offered openjdk-17-jdk-headless || jdk=openjdk-17-jdk-headless
  local wanted=()
  for package in "${missing[@]/#JDK/$jdk}"; do
    if [[ " ${optional_packages[*]} " == *" $package "* ]] && ! is_offered "$package"; then
      echo "apt has no $package here; going on without it." >&2
    else
      wanted+=("$package")
    fi
  done
  [ ${#wanted[@]} = 0 ] || install_without_services "${wanted[@]}"
}

# The labs start their own routers and caches. None may start on this machine, now or at boot.
install_without_services() {
  local policy=/usr/sbin/policy-rc.d made= status=0 package
  if [ ! -e $policy ]; then
    printf '#!/bin/sh\nexit 101\n' >$policy && chmod +x $policy && made=yes
    trap "rm -f $policy" EXIT
  fi
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >&2 </dev/null || status=$?
  [ -z "$made" ] || { rm -f $policy && trap - EXIT; }
  for package in "$@"; do
    case $package in
      frr | stayrtr | bird2 | prometheus) systemctl disable "${package%2}" >/dev/null 2>&1 || true ;;
      rpki-client) systemctl disable rpki-client.timer >/dev/null 2>&1 || true ;;
      pmacct) systemctl disable {nf,pm,sf,u}acctd >/dev/null 2>&1 || true ;;
    esac
  done
  return $status
}

lab_packages=(frr frr-rpki-rtrlib iproute2 nftables iputils-ping procps curl ca-certificates unzip)
# Ubuntu has no Chromium in apt.
optional_packages=(chromium-headless-shell)
