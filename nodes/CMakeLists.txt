if(THRUM_STAND_INS)
  thrum_stand_ins(thrum_portable_dsp thrum_dsp dsp/portable/*.cpp dsp/core/kissfft/*.cpp)
  target_link_libraries(thrum_portable_dsp PRIVATE portable::kissfft)
endif()

if(THRUM_PORTABLE)
  thrum_layer(thrum_dsp nodes/dsp EXCEPT portable core/kissfft "(${THRUM_REPLACED}).cpp")
  target_sources(thrum_dsp PRIVATE $<TARGET_OBJECTS:thrum_portable_dsp>)
  target_link_libraries(thrum_dsp INTERFACE $<LINK_ONLY:portable::kissfft>)
elseif(THRUM_FFT STREQUAL fftw)
  thrum_layer(thrum_dsp nodes/dsp EXCEPT portable core/kissfft)
  target_link_libraries(thrum_dsp PRIVATE dep::fftw dep::soxr dep::dnnl)
else()
  thrum_layer(thrum_dsp nodes/dsp EXCEPT portable core/fft.cpp)
  # On this file alone, so that ccache has all the others from a build on FFTW.
  set_source_files_properties(dsp/core/kissfft/fft.cpp PROPERTIES
                              INCLUDE_DIRECTORIES ${THRUM_kissfft_INCLUDE_DIR})
  target_link_libraries(thrum_dsp PRIVATE $<LINK_ONLY:dep::kissfft> dep::soxr dep::dnnl)
endif()
target_link_libraries(thrum_dsp PUBLIC thrum_simd
                      PRIVATE thrum_base $<TARGET_NAME_IF_EXISTS:Threads::Threads>)
# Highway's NEON target includes the crypto extension, and GCC will not inline its vectors into
# std::array without that. No such instruction is used.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64 AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set_source_files_properties(dsp/filters/svf.cpp PROPERTIES COMPILE_OPTIONS -march=armv8-a+crypto
                                                             SKIP_PRECOMPILE_HEADERS ON)
endif()

thrum_layer(thrum_nodes nodes EXCEPT dsp)
# At -O2, GCC vectorises only loops of a fixed length.
target_compile_options(thrum_nodes PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
target_link_libraries(thrum_nodes PUBLIC thrum_graph thrum_dsp)
