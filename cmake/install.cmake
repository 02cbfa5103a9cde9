# What `cmake --install` and CPack install. The prefix can be moved afterwards.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS thrum_shared thrum_static EXPORT Thrum
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES runtime/hosts/c/thrum.h TYPE INCLUDE)
install(EXPORT Thrum NAMESPACE Thrum:: FILE ThrumConfig.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Thrum)
write_basic_package_version_file(ThrumConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/ThrumConfigVersion.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Thrum)

get_target_property(private_libraries thrum_static SYSTEM_LIBRARIES)
list(JOIN private_libraries " -l" private_libraries)
file(RELATIVE_PATH headers_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/thrum.pc.in thrum.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/thrum.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# runtime/installation.h looks for these by their paths under the prefix.
install(DIRECTORY patches DESTINATION share/thrum)
foreach(format IN ITEMS lv2 vst3 clap)
  if(TARGET thrum_${format})
    install(TARGETS thrum_${format} DESTINATION lib/thrum)
  endif()
endforeach()
# The plug-ins' notices, and what scripts/windows-plugins has added.
foreach(file IN ITEMS licences-linux.txt licences-windows.txt thrum-clap.dll thrum-vst3.dll)
  install(FILES ${PROJECT_BINARY_DIR}/lib/thrum/${file} DESTINATION lib/thrum OPTIONAL)
endforeach()
if(TARGET thrum_pd)
  install(TARGETS thrum_pd DESTINATION lib/pd/extra/thrum~)
  install(FILES runtime/hosts/pd/thrum~-help.pd DESTINATION lib/pd/extra/thrum~)
endif()

foreach(program IN ITEMS thrum thrum-editor thrum-train)
  if(TARGET ${program})
    install(TARGETS ${program})
  endif()
endforeach()
if(THRUM_PROGRAMS)
  # Menus show the entry only where thrum-editor is installed.
  install(FILES packaging/thrum-editor.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES packaging/thrum.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

set(documents ${CMAKE_INSTALL_DATADIR}/doc/thrum)
install(FILES README.md LICENSE DESTINATION ${documents})
install(FILES LICENSE DESTINATION ${documents} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${documents})
# The manual links to the file formats, which live beside their code, and to the patch library.
file(GLOB_RECURSE formats RELATIVE ${PROJECT_SOURCE_DIR} analysis/FORMAT.md cli/FORMAT.md
     nodes/FORMAT.md)
foreach(format IN LISTS formats)
  cmake_path(GET format PARENT_PATH folder)
  install(FILES ${format} DESTINATION ${documents}/${folder})
endforeach()
if(UNIX)
  file(RELATIVE_PATH library /${documents} /share/thrum/patches)
  file(CREATE_LINK ${library} ${PROJECT_BINARY_DIR}/patches SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/patches DESTINATION ${documents})
endif()

# The licences of the libraries that are compiled in.
if(THRUM_SOURCES)
  file(GLOB notices ${THRUM_SOURCES}/licences/*)
  install(FILES ${notices} DESTINATION ${documents}/licences)
endif()

if(WIN32)
  set(CPACK_GENERATOR ZIP)
  set(CPACK_SYSTEM_NAME windows)
  if(TARGET thrum_source_sndfile)
    install(TARGETS thrum_source_sndfile RUNTIME ARCHIVE EXCLUDE_FROM_ALL)
  endif()
else()
  set(CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_NAME thrum)
set(CPACK_PACKAGE_CONTACT "The Thrum project")
set(CPACK_PACKAGE_DESCRIPTION
    "Turns a recording or an idea into a small patch that never sounds the same twice.
This package holds the programs, the C library with its header, the patch library,
the plug-in exporters and the Pure Data object.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
if(TARGET thrum-editor)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-qpa-plugins") # loaded, not linked
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS puredata-core)
if(PROJECT_IS_TOP_LEVEL)
  include(CPack)
endif()
