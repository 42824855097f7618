cmake_minimum_required(VERSION 3.25)
project(Farframe VERSION 0.1.0 LANGUAGES C CXX)

# Each compiler has false alarms of its own, which should not stop somebody's build. CI has GCC 12.
set(is_checked_compiler OFF)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
    set(is_checked_compiler ON)
endif()
option(FARFRAME_WERROR "Treat compiler warnings as errors" ${is_checked_compiler})

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# Parsing headers is most of the work, so unity builds take many files at a time.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 32)
set(FARFRAME_GENERATED_DIR "${PROJECT_BINARY_DIR}/generated")

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(glm REQUIRED)
find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)

# What every target of ours shares: includes are written from the project's root.
add_library(farframe_options INTERFACE)
target_include_directories(farframe_options INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
target_include_directories(farframe_options SYSTEM INTERFACE "$<BUILD_INTERFACE:${FARFRAME_GENERATED_DIR}>")
target_compile_definitions(farframe_options INTERFACE FARFRAME_VERSION="${PROJECT_VERSION}")
# Designated initialisers leave fields at their defaults on purpose, and GCC 12 reports
# overlaps and uninitialised reads inside std::string and std::optional that do not exist.
set(warnings
    -Wall -Wextra -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>
    $<$<BOOL:${FARFRAME_WERROR}>:-Werror>)
target_compile_options(farframe_options INTERFACE "$<BUILD_INTERFACE:${warnings}>")
target_compile_features(farframe_options INTERFACE cxx_std_20)
target_link_libraries(farframe_options INTERFACE fmt::fmt Threads::Threads)

add_subdirectory(proto)
add_subdirectory(render)
add_subdirectory(server)
add_subdirectory(client)
add_subdirectory(deploy)

include(CTest)
if(BUILD_TESTING)
    add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
