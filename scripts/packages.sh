# shellcheck shell=sh
# What building and testing need, by the names of Debian and Ubuntu. Sourced by other scripts.

build_packages='gcc libc6-dev make pkg-config libegl-dev libgles-dev libegl-mesa0 libgl1-mesa-dri
libavcodec-dev libavformat-dev libavutil-dev libswresample-dev libpng-dev zlib1g-dev libyaml-dev
libmuparser-dev libexpat1-dev libmicrohttpd-dev libturbojpeg0-dev libjson-c-dev'

test_packages='clang clang-format clang-tidy libclang-rt-dev llvm shellcheck glslang-tools
libcmocka-dev ffmpeg python3 python3-pytest python3-pytest-xdist python3-numpy python3-jsonschema
python3-yaml python3-flake8 python3-mypy dpkg-dev man-db procps hostname iproute2 parallel munge
slurmctld slurmd slurm-client mount mesa-vulkan-drivers flam3-utils flam3-palette chromium
chromium-driver python3-selenium fonts-dejavu-core eslint node-typescript tidy'

missing_packages() {
    for package in "$@"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2> /dev/null | grep -qx installed ||
            printf '%s ' "$package"
    done
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Debian's packages start their daemons unless policy-rc.d forbids it. The subshell's trap takes
# the ban away again; a policy that the machine has already is left alone.
apt_install() (
    policy=/usr/sbin/policy-rc.d
    if [ ! -e $policy ] && [ ! -L $policy ]; then
        trap 'as_root rm -f $policy' EXIT
        trap 'exit 1' HUP INT TERM
        printf '#!/bin/sh\nexit 101\n' | as_root tee $policy > /dev/null
        as_root chmod 755 $policy
    fi
    # One unreachable source need not matter: the install says if it does.
    as_root apt-get -qq update || true
    as_root env DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 \
        apt-get -qq -y -o DPkg::Lock::Timeout=300 --no-install-recommends install "$@"
)

# The tests run Slurm privately, so daemons that were installed for them must not start at boot.
disable_daemons() {
    command -v systemctl > /dev/null || return 0
    for package in "$@"; do
        case $package in
        munge | slurmctld | slurmd) as_root systemctl --quiet disable "$package" || true ;;
        esac
    done
}

# shellcheck disable=SC2086 # the lists are split into words
install_packages() {
    if ! command -v apt-get > /dev/null || ! command -v dpkg-query > /dev/null; then
        echo "This is not Debian or Ubuntu, so nothing is installed. You need the equivalents of:"
        printf '%s\n' "$1" | sed 's/^/    /'
        return
    fi
    missing=$(missing_packages $1)
    [ -n "$missing" ] || return 0
    if [ "$(id -u)" != 0 ] && ! command -v sudo > /dev/null; then
        echo "Packages are missing, and there is no sudo. As root, run:"
        echo "    apt-get update && apt-get install --no-install-recommends $missing"
        return 1
    fi
    echo "Installing $missing"
    apt_install $missing
    disable_daemons $missing
} >&2

install_for_build() {
    install_packages "$build_packages"
}

install_for_tests() {
    install_packages "$build_packages
$test_packages"
}

core_count() {
    nproc 2> /dev/null || getconf _NPROCESSORS_ONLN
}
