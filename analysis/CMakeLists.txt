if(THRUM_PLOTS)
  thrum_layer(thrum_analysis analysis EXCEPT train plot/absent)
  target_link_libraries(thrum_analysis PRIVATE dep::cairo)
else()
  thrum_layer(thrum_analysis analysis EXCEPT train plot/canvas.cpp)
endif()
target_link_libraries(thrum_analysis PUBLIC thrum_runtime dep::eigen3 PRIVATE dep::boost dep::json)
thrum_precompile(thrum_analysis)

# Listening tests. Each file of study/web becomes a string literal, in NAME.inc.
target_link_libraries(thrum_analysis PRIVATE dep::ebur128)
file(GLOB web_files CONFIGURE_DEPENDS study/web/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${web_files})
foreach(path IN LISTS web_files)
  cmake_path(GET path FILENAME name)
  file(READ ${path} text)
  file(CONFIGURE OUTPUT web/${name}.inc CONTENT "R\"web(@text@)web\"\n" @ONLY)
endforeach()
# Only a few of these touch samples; for the rest, build time matters more than speed.
file(GLOB study_sources study/*.cpp study/analyze/*.cpp fit/methods.cpp)
list(FILTER study_sources EXCLUDE REGEX "/folder\\.cpp$")
set_source_files_properties(${study_sources} PROPERTIES COMPILE_OPTIONS "${THRUM_O0}"
                                                        SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(study/make/page.cpp study/analyze/report_html.cpp
                            PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/web)
