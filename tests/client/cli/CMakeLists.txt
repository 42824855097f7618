# The commands themselves are tested as people run them, in tests/e2e.
farframe_add_test(client_cli_test SOURCES camera_path_test.cpp comparison_test.cpp picture_files_test.cpp
    LIBRARIES farframe_commands)
