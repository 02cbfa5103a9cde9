// example_file NAME: writes a file that the nodes' examples name to standard output.
#include <iostream>

#include "tests/support/example_files.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::cout << thrum::test::example_file(argv[1]);
  return 0;
}
