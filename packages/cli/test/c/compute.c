/* Sorting, long arithmetic, the heap, recursion and formatted output. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf escape;

static int compare(const void *left, const void *right) {
  return *(const int *)left - *(const int *)right;
}

static long fibonacci(int n) {
  if (n == 99) longjmp(escape, n);
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static void farewell(void) { puts("done"); }

int main(void) {
  int *numbers = malloc(300 * sizeof(int));
  unsigned long hash = 2166136261UL;
  int i;

  atexit(farewell);
  srand(65);
  for (i = 0; i < 300; ++i) numbers[i] = rand() % 10000;
  qsort(numbers, 300, sizeof(int), compare);
  for (i = 0; i < 300; ++i) hash = (hash ^ numbers[i]) * 16777619UL;
  printf("%d..%d %08lX %lu %ld\n", numbers[0], numbers[299], hash, hash / 977, fibonacci(18));
  printf("untouched memory holds %02X\n", *(unsigned char *)0xA000);
  if (!setjmp(escape)) fibonacci(99);
  return 42;
}
