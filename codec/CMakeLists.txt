add_library(gmm_codec STATIC
  src/base/field.cpp
  src/base/finding.cpp
  src/base/hex.cpp
  src/base/text.cpp
  src/carriers/block_flow.cpp
  src/carriers/bssgp.cpp
  src/carriers/cipher_links.cpp
  src/carriers/cipher_setup.cpp
  src/carriers/deciphering.cpp
  src/carriers/embedded.cpp
  src/carriers/gsmtap.cpp
  src/carriers/iu_roles.cpp
  src/carriers/iu_transports.cpp
  src/carriers/key_search.cpp
  src/carriers/key_store.cpp
  src/carriers/llc.cpp
  src/carriers/llc_frame.cpp
  src/carriers/lte.cpp
  src/carriers/m3ua.cpp
  src/carriers/ns.cpp
  src/carriers/ranap.cpp
  src/carriers/rlcmac_control.cpp
  src/carriers/rlcmac_data.cpp
  src/carriers/rrc.cpp
  src/carriers/scan.cpp
  src/carriers/scanner.cpp
  src/carriers/sctp.cpp
  src/carriers/tracker_feed.cpp
  src/carriers/udp.cpp
  src/carriers/um.cpp
  src/carriers/um_flows.cpp
  src/carriers/um_phones.cpp
  src/carriers/vectors.cpp
  src/catalogue/catalogue.cpp
  src/elements/area.cpp
  src/elements/authentication.cpp
  src/elements/capability_cache.cpp
  src/elements/classmarks.cpp
  src/elements/context_status.cpp
  src/elements/drx.cpp
  src/elements/features.cpp
  src/elements/identity.cpp
  src/elements/ms_network_capability.cpp
  src/elements/ms_radio_access_capability.cpp
  src/elements/nas_container_for_ps_ho.cpp
  src/elements/network_information.cpp
  src/elements/network_name.cpp
  src/elements/procedure_types.cpp
  src/elements/ra_capability_effective.cpp
  src/elements/ra_capability_rules.cpp
  src/elements/supported_codecs.cpp
  src/elements/timers.cpp
  src/elements/ue_network_capability.cpp
  src/layout/layout.cpp
  src/layout/loader.cpp
  src/layout/reader.cpp
  src/layout/writer.cpp
  src/messages/decode.cpp
  src/messages/direction.cpp
  src/messages/encode.cpp
  src/messages/headline.cpp
  src/messages/message_rules.cpp
  src/messages/print.cpp
  src/messages/reaction.cpp
  src/messages/reaction_fields.cpp
  src/messages/roles.cpp
  src/messages/tables.cpp
  src/tracking/accept_rules.cpp
  src/tracking/acceptance.cpp
  src/tracking/addressing.cpp
  src/tracking/attach.cpp
  src/tracking/attempts.cpp
  src/tracking/authentication.cpp
  src/tracking/capabilities.cpp
  src/tracking/cells.cpp
  src/tracking/claims.cpp
  src/tracking/connections.cpp
  src/tracking/continuity.cpp
  src/tracking/copies.cpp
  src/tracking/detach.cpp
  src/tracking/directory.cpp
  src/tracking/evidence.cpp
  src/tracking/exchange.cpp
  src/tracking/finding_list.cpp
  src/tracking/frame_trail.cpp
  src/tracking/identification.cpp
  src/tracking/identities.cpp
  src/tracking/index.cpp
  src/tracking/joining.cpp
  src/tracking/ms_request.cpp
  src/tracking/outcomes.cpp
  src/tracking/protection.cpp
  src/tracking/protocol_errors.cpp
  src/tracking/reallocation.cpp
  src/tracking/registration.cpp
  src/tracking/rejection.cpp
  src/tracking/reports.cpp
  src/tracking/routing_area_update.cpp
  src/tracking/service_request.cpp
  src/tracking/shared_tllis.cpp
  src/tracking/step.cpp
  src/tracking/tracker.cpp
  src/tracking/tracker_fields.cpp
)
add_library(gmm::codec ALIAS gmm_codec)
# The compiler inlines only within a batch, so each has the files that call one another most.
get_target_property(codec_sources gmm_codec SOURCES)
foreach(source IN LISTS codec_sources)
  string(REGEX MATCH "/(carriers|tracking)/" folder ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP "codec${CMAKE_MATCH_1}")
endforeach()
set_target_properties(gmm_codec PROPERTIES UNITY_BUILD_MODE GROUP)
set_target_properties(gmm_codec PROPERTIES EXPORT_NAME codec OUTPUT_NAME gmm-codec)
target_compile_features(gmm_codec PUBLIC cxx_std_20)
target_include_directories(gmm_codec
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)

if(GMM_COMMANDS OR GMM_KEYS)
  # Compiled into both of its users, so that gmm::keys can be installed without it.
  add_library(gmm_input OBJECT input/text_input.cpp)
  target_link_libraries(gmm_input PRIVATE gmm::codec)
endif()
if(GMM_KEYS)
  add_subdirectory(keys)
endif()
if(GMM_COMMANDS)
  add_subdirectory(cli)
endif()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gmm)
write_basic_package_version_file(gmmConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
# The pkg-config file finds its prefix from where it lies, so the installed tree can be moved.
file(RELATIVE_PATH pkgconfig_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(gmm-codec.pc.in gmm-codec.pc @ONLY)

install(TARGETS gmm_codec EXPORT gmm)
install(DIRECTORY include/gmm TYPE INCLUDE)
install(EXPORT gmm NAMESPACE gmm:: FILE gmmConfig.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gmmConfigVersion.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gmm-codec.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
