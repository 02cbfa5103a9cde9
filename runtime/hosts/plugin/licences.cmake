# Writes lib/thrum/licences-SYSTEM.txt, the notices of all that is compiled into the plug-ins. Each
# export takes a copy.
block()
  set(text "")
  macro(add_notice title path)
    if(EXISTS ${path})
      file(READ ${path} notice)
      string(APPEND text "==== ${title} ====\n\n${notice}\n")
    endif()
  endmacro()

  add_notice(Thrum ${PROJECT_SOURCE_DIR}/LICENSE)
  if(TARGET thrum_clap)
    string(APPEND text "==== CLAP's headers ====\n\nCopyright (c) 2014-2022 Alexandre Bique\n\n"
                       "Under the MIT licence, whose terms stand above.\n\n")
  endif()
  if(TARGET thrum_vst3 OR TARGET thrum_clap)
    add_notice("DPF, with its headers for VST3" ${dpf}/LICENSE)
  endif()
  if(TARGET thrum_lv2)
    add_notice("LV2's headers" /usr/share/doc/lv2-dev/copyright)
  endif()
  if(THRUM_SOURCES)
    foreach(name IN ITEMS flac fmtlib highway kissfft libboost-dev libogg libvorbis
                          nlohmann-json3-dev yaml-cpp)
      add_notice(${name} ${THRUM_SOURCES}/licences/${name}.txt)
    endforeach()
  else()
    string(APPEND text "==== Libraries ====\n\nThis plug-in links libraries of the machine that "
                       "built it, whose licences are not given here.\nOne may be FFTW, which is "
                       "under the GPL.\n\n")
  endif()
  if(MINGW)
    add_notice("MinGW-w64's run-time" /usr/share/doc/mingw-w64-common/copyright)
  endif()

  set(system linux)
  if(WIN32)
    set(system windows)
  endif()
  file(WRITE ${PROJECT_BINARY_DIR}/lib/thrum/licences-${system}.txt "${text}")
endblock()
