# The Debian package. A plugin loads into one minor version of Wireshark only, so that is in its name.
string(REGEX MATCH "^([0-9]+)\\.([0-9]+)" unused ${wireshark_series})
math(EXPR next_minor "${CMAKE_MATCH_2} + 1")
set(next_series ${CMAKE_MATCH_1}.${next_minor})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME gmm-wireshark${wireshark_series})
set(CPACK_PACKAGE_CONTACT "The gmm maintainers" CACHE STRING "The Maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION "Decodes GMM (3GPP TS 24.008), names violations with their clause and follows\nsubscribers. Has gmm.so, gmm-check, gmm-codec and the C++ library.")
set(CPACK_STRIP_FILES ON)
# The plugin's folder is an absolute path, so the files are staged through DESTDIR.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "tshark (>= ${wireshark_series}), tshark (<< ${next_series})")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS wireshark)
# The packages for other versions have the same commands.
set(CPACK_DEBIAN_PACKAGE_PROVIDES gmm-wireshark)
set(CPACK_DEBIAN_PACKAGE_CONFLICTS gmm-wireshark)
set(CPACK_DEBIAN_PACKAGE_REPLACES gmm-wireshark)
include(CPack)
