/* Tries to read the first argument and to create the second. */
#include <stdio.h>

int main(int, char **argv) { return (fopen(argv[1], "r") != NULL) + 2 * (fopen(argv[2], "w") != NULL); }
