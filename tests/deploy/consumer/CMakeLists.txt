cmake_minimum_required(VERSION 3.25)
project(CentreDepth LANGUAGES C CXX)

find_package(Farframe 0.1 REQUIRED)
add_executable(centre_depth centre_depth.cpp)
target_link_libraries(centre_depth PRIVATE Farframe::client)
