cmake_minimum_required(VERSION 3.25)
project(Measure LANGUAGES C CXX)

find_package(Farframe 0.1 REQUIRED)
add_executable(measure measure.cpp)
target_link_libraries(measure PRIVATE Farframe::client)
