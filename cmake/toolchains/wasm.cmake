# WebAssembly with SIMD and exceptions, on WASI. Debian's Emscripten is too old for C++20, and its
# WASI libraries cannot throw, so clang compiles and Emscripten's exception runtime is linked in.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(WASI ON)
set(CMAKE_C_COMPILER clang-22)
set(CMAKE_CXX_COMPILER clang++-22)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_EXECUTABLE_SUFFIX_CXX .wasm)
# Debian has its libraries under the target's older name, of which clang warns.
set(CMAKE_C_FLAGS_INIT "-msimd128 -Wno-deprecated")
set(CMAKE_CXX_FLAGS_INIT
    "${CMAKE_C_FLAGS_INIT} -fwasm-exceptions -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_NONE")
# With the stack first in memory, an overflow traps and corrupts nothing.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-nostdlib++ -s -Wl,--stack-first,-z,stack-size=1048576")
set(CMAKE_CXX_STANDARD_LIBRARIES "\"${THRUM_SOURCES}/emscripten/libc++abi-except.a\" \
\"${THRUM_SOURCES}/emscripten/libunwind-except.a\" -lc++")
