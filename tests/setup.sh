# shellcheck shell=bash
# Sourced from the top of the checkout by the scripts that need the tests' tools.

# shellcheck source=plugin/setup.sh
source plugin/setup.sh

test_packages=("${build_packages[@]}" libgtest-dev libgmock-dev libbenchmark-dev osmo-sgsn osmo-hlr valgrind
  git jq file dpkg-dev time bsdutils bsdextrautils xxd chromium)

# Builds build/release with the tests, and puts its programs in $bin.
build_for_tests() {
  install_packages "${test_packages[@]}"
  build release -DBUILD_TESTING=ON
  # shellcheck disable=SC2034  # For the scripts that source this.
  bin=$build_root/release/bin
}
