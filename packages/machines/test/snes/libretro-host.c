// Runs a ROM on a libretro core, with no picture or sound, and writes its save RAM to a file.
//
//     libretro-host CORE.so ROM FRAMES OUTPUT
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { SET_PIXEL_FORMAT = 10, SAVE_RAM = 0, MOST_ROM_BYTES = 8 << 20 };

struct game {
  const char *path;
  const void *data;
  size_t size;
  const char *meta;
};

static void *core;

static void fail(const char *what, const char *why) {
  fprintf(stderr, "%s: %s\n", what, why);
  exit(1);
}

static void *find(const char *name) {
  void *function = dlsym(core, name);
  if (!function) fail(name, "the core lacks it");
  return function;
}

static void set(const char *name, void *callback) { ((void (*)(void *))find(name))(callback); }
static bool environment(unsigned command) { return command == SET_PIXEL_FORMAT; }
static size_t nothing(void) { return 0; }

int main(int count, char **arguments) {
  if (count != 5) fail("usage", "libretro-host CORE.so ROM FRAMES OUTPUT");
  if (!(core = dlopen(arguments[1], RTLD_NOW))) fail(arguments[1], dlerror());
  FILE *file = fopen(arguments[2], "rb");
  if (!file) fail(arguments[2], "cannot read it");
  static char rom[MOST_ROM_BYTES];
  struct game game = {arguments[2], rom, fread(rom, 1, sizeof rom, file), NULL};

  set("retro_set_environment", environment);
  set("retro_set_video_refresh", nothing);
  set("retro_set_audio_sample", nothing);
  set("retro_set_audio_sample_batch", nothing);
  set("retro_set_input_poll", nothing);
  set("retro_set_input_state", nothing);
  ((void (*)(void))find("retro_init"))();
  if (!((bool (*)(struct game *))find("retro_load_game"))(&game)) fail(arguments[2], "the core refused it");
  for (int frames = atoi(arguments[3]); frames > 0; frames--) ((void (*)(void))find("retro_run"))();

  const void *bytes = ((void *(*)(unsigned))find("retro_get_memory_data"))(SAVE_RAM);
  size_t size = ((size_t(*)(unsigned))find("retro_get_memory_size"))(SAVE_RAM);
  FILE *output = fopen(arguments[4], "wb");
  if (!output || fwrite(bytes, 1, size, output) != size || fclose(output)) fail(arguments[4], "cannot write it");
  return 0;
}
