/* Arguments, the three standard streams, and the calls that fail. */
#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv) {
  int i, c;
  unsigned count = 0;
  char byte;

  for (i = 0; i <= argc; ++i) printf("%d at %p: [%s]\n", i, argv[i], argv[i] ? argv[i] : "end");
  while ((c = getchar()) != EOF) {
    putchar(toupper(c));
    ++count;
  }
  for (i = 0; i < 256; ++i) putchar(i);
  fprintf(stderr, "%u bytes\n", count);
  printf("%d %d\n", open("/no/such/file", O_RDONLY), open("/no/such/file", O_WRONLY | O_CREAT, 0));
  printf("%d %d %d\n", read(99, &byte, 1), write(99, &byte, 1), close(99));
  printf("%d\n", close(0));
  printf("%d\n", read(0, &byte, 1));
  exit(256 + argc);
}
