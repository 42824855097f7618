#!/usr/bin/python3
"""Runs a folder's tests against one server, and fails if that server's Vulkan validation had anything to say."""
import argparse
import sys
import unittest

import harness


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("files", nargs="?", default="*_test.py")
    parser.add_argument("-k", dest="part", default="", help="run only the tests whose name holds this")
    options = parser.parse_args()
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{options.part}*"]
    try:
        result = unittest.TextTestRunner(verbosity=2).run(loader.discover(options.folder, options.files))
    finally:
        harness.shared_server().stop()
    return 0 if result.wasSuccessful() and result.testsRun > 0 else 1


if __name__ == "__main__":
    sys.exit(main())
