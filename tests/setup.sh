# shellcheck shell=bash
# Sourced from the top of the checkout by the scripts that need the tests' tools.

# shellcheck source=plugin/setup.sh
source plugin/setup.sh

test_packages=("${build_packages[@]}" libgtest-dev libgmock-dev libbenchmark-dev osmo-sgsn osmo-hlr valgrind
  git jq file dpkg-dev time bsdutils bsdextrautils xxd procps chromium prometheus prometheus-node-exporter)

# Builds build/release with the tests, and puts its programs in $bin.
build_for_tests() {
  install_packages "${test_packages[@]}"
  build release -DBUILD_TESTING=ON
  # shellcheck disable=SC2034  # For the scripts that source this.
  bin=$build_root/release/bin
}

# Builds build/sanitized: the codec's tests and the fuzzers, under ASan and UBSan.
build_sanitized() {
  install_packages "${test_packages[@]}" clang libclang-rt-dev
  build sanitized -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only" \
    -DGMM_SANITIZERS=fuzzer-no-link,address,undefined -DGMM_FUZZERS=ON -DGMM_PLUGIN=OFF
}
