pkg_check_modules(soxr REQUIRED IMPORTED_TARGET soxr)

if(THRUM_FFT STREQUAL fftw)
  pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3f)
  thrum_layer(thrum_dsp nodes/dsp EXCEPT core/kissfft)
  # A private copy where there is one, so that no host shares its planner or sets its threads.
  find_library(THRUM_FFTW NAMES libfftw3f.a fftw3f HINTS ${fftw_LIBRARY_DIRS} REQUIRED)
  find_library(THRUM_FFTW_THREADS NAMES libfftw3f_threads.a fftw3f_threads
               HINTS ${fftw_LIBRARY_DIRS} REQUIRED)
  target_include_directories(thrum_dsp SYSTEM PRIVATE ${fftw_INCLUDE_DIRS})
  target_link_libraries(thrum_dsp PRIVATE ${THRUM_FFTW_THREADS} ${THRUM_FFTW})
elseif(THRUM_FFT STREQUAL kissfft)
  pkg_check_modules(kissfft REQUIRED kissfft-float)
  thrum_layer(thrum_dsp nodes/dsp EXCEPT core/fft.cpp)
  # On this file alone, so that ccache has all the others from a build on FFTW.
  set_source_files_properties(dsp/core/kissfft/fft.cpp PROPERTIES COMPILE_OPTIONS "${kissfft_CFLAGS}")
  target_link_libraries(thrum_dsp PRIVATE ${kissfft_LINK_LIBRARIES})
else()
  message(FATAL_ERROR "THRUM_FFT must be fftw or kissfft, not '${THRUM_FFT}'")
endif()
# oneDNN is linked by name, since its CMake package insists on OpenCL; gomp is the OpenMP under it.
target_link_libraries(thrum_dsp PUBLIC thrum_simd PRIVATE PkgConfig::soxr dnnl gomp Threads::Threads)

thrum_layer(thrum_nodes nodes EXCEPT dsp)
target_link_libraries(thrum_nodes PUBLIC thrum_graph thrum_dsp)
