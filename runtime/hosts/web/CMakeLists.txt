# The web host. A WebAssembly build makes web/, which holds the npm package and the page of
# `thrum export web`. Any other build only takes that folder in.
if(NOT WASI)
  set(THRUM_WEB "" CACHE PATH "The folder web/ of a WebAssembly build, for `thrum export web`")
  if(THRUM_WEB)
    file(CREATE_LINK ${THRUM_WEB} ${PROJECT_BINARY_DIR}/share/thrum/web SYMBOLIC)
    if(THRUM_INSTALL)
      install(DIRECTORY ${THRUM_WEB}/ DESTINATION share/thrum/web)
    endif()
  endif()
  return()
endif()

set(web ${PROJECT_BINARY_DIR}/web)
add_executable(thrum_web module/bindings.cpp module/remote_takes.cpp)
thrum_loadable(thrum_web c thrum_c ON)
# TakeWorker::serve(); see module/remote_takes.cpp. With its wrapper exported, a stale name fails to link.
set(serve _ZN5thrum10TakeWorker5serveERKNSt3__210shared_ptrINS_12RequestTableEEE)
target_compile_definitions(thrum_web PRIVATE THRUM_SERVE="${serve}")
# It exports only what the package declares, since each export costs the audio thread time.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS package/internal.d.ts)
file(READ package/internal.d.ts declarations)
string(REGEX MATCHALL "\n  (thrum_[a-z_]+|malloc|free)" exports "${declarations}")
list(TRANSFORM exports REPLACE "\n  " LINKER:--export=)
target_link_options(thrum_web PRIVATE -mexec-model=reactor ${exports}
                    LINKER:--wrap=${serve},--export=__wrap_${serve})
set_target_properties(thrum_web PROPERTIES OUTPUT_NAME thrum
                      RUNTIME_OUTPUT_DIRECTORY ${web}/package)

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} package/* site/*)
file(GLOB stale RELATIVE ${web} ${web}/package/* ${web}/site/*)
list(REMOVE_ITEM stale ${files} package/thrum.wasm package/LICENSE.txt)
foreach(file IN LISTS stale)
  file(REMOVE ${web}/${file})
endforeach()
list(REMOVE_ITEM files package/package.json)
configure_file(package/package.json ${web}/package/package.json @ONLY)
list(TRANSFORM files PREPEND ${web}/ OUTPUT_VARIABLE copies)
foreach(file IN LISTS files)
  add_custom_command(OUTPUT ${web}/${file} DEPENDS ${file} COMMENT "Copying ${file}" COMMAND
                     ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${web}/${file})
endforeach()
add_custom_target(thrum_web_files DEPENDS ${copies})
add_dependencies(thrum_web thrum_web_files)

# The module holds other libraries' code, so their notices go wherever it does.
file(READ ${PROJECT_SOURCE_DIR}/LICENSE notices)
set(licences flac fmtlib highway kissfft libboost-dev libogg libvorbis nlohmann-json3-dev yaml-cpp)
list(TRANSFORM licences REPLACE ".+" "${THRUM_SOURCES}/licences/\\0.txt")
foreach(path IN LISTS licences ITEMS /usr/share/doc/wasi-libc/copyright)
  if(EXISTS ${path})
    file(READ ${path} text)
    string(REGEX REPLACE ".*/([^/]+)(\\.txt|/copyright)$" "\\1" name ${path})
    string(APPEND notices "\n\n==== thrum.wasm holds code from ${name} ====\n\n${text}")
  endif()
endforeach()
file(WRITE ${web}/package/LICENSE.txt "${notices}")
