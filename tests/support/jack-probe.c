// A JACK client that plays and records raw floats, one channel after the other:
//   jack-probe NAME FRAMES PLAY_FILE RECORD_FILE PLAY_CHANNELS RECORD_CHANNELS [PORT...]
// The ports are those to play into and then those to record; "-" connects nothing.
// With FRAMES 0 it stays until it is stopped, playing in a loop: one client, which can stand in for a sound card.
// Otherwise the recorder is a second client, so that the graph has no loop and adds no period.
#include <jack/jack.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_CHANNELS = 8 };

static jack_port_t *outs[MAX_CHANNELS], *ins[MAX_CHANNELS];
static int playChannels, recordChannels;
static float *source, *recording;
static long sourceFrames, frames, played;
static atomic_long recorded;
static atomic_int connected, playing, stopping;

static int play(jack_nframes_t count, void *unused) {
  const int go = connected;
  for (int channel = 0; channel < playChannels; channel++) {
    float *out = jack_port_get_buffer(outs[channel], count);
    for (long i = 0; i < count; i++) {
      const long at = frames == 0 && sourceFrames > 0 ? (played + i) % sourceFrames : played + i;
      out[i] = go && at < sourceFrames ? source[channel * sourceFrames + at] : 0;
    }
  }
  if (go) played += count;
  playing = go;
  return 0;
}

static int record(jack_nframes_t count, void *unused) {
  if (!playing) return 0;
  const long part = frames - recorded < count ? frames - recorded : count;
  for (int channel = 0; channel < recordChannels; channel++) {
    memcpy(recording + channel * frames + recorded, jack_port_get_buffer(ins[channel], count), part * sizeof(float));
  }
  recorded += part;
  return 0;
}

static void fail(const char *what, const char *name) {
  fprintf(stderr, "jack-probe: cannot %s %s\n", what, name);
  _exit(1);
}

static void stop(int signal) { stopping = 1; }
static void serverGone(void *unused) { fail("go on without", "the server"); }

static jack_client_t *openClient(const char *name, JackProcessCallback process) {
  jack_client_t *client = jack_client_open(name, JackNoStartServer, NULL);
  if (!client) fail("open", name);
  jack_set_process_callback(client, process, NULL);
  jack_on_shutdown(client, serverGone, NULL);
  return client;
}

static void addPorts(jack_client_t *client, jack_port_t **ports, int count, const char *prefix, int direction) {
  for (int i = 0; i < count; i++) {
    char name[32];
    snprintf(name, sizeof name, "%s_%d", prefix, i + 1);
    ports[i] = jack_port_register(client, name, JACK_DEFAULT_AUDIO_TYPE, direction, 0);
  }
}

int main(int argc, char **argv) {
  frames = atol(argv[2]);
  playChannels = atoi(argv[5]);
  recordChannels = atoi(argv[6]);
  FILE *file = fopen(argv[3], "rb");
  fseek(file, 0, SEEK_END);
  const long bytes = ftell(file);
  rewind(file);
  source = malloc(bytes + 1);
  sourceFrames = playChannels ? fread(source, 1, bytes, file) / sizeof(float) / playChannels : 0;
  recording = malloc(frames * recordChannels * sizeof(float) + 1);
  // Touched now, so that the callback meets no page fault.
  memset(recording, 1, frames * recordChannels * sizeof(float));
  signal(SIGTERM, stop);

  jack_client_t *player = openClient(argv[1], play);
  jack_client_t *recorder = frames ? openClient("recorder", record) : player;
  addPorts(player, outs, playChannels, "capture", JackPortIsOutput);
  addPorts(recorder, ins, recordChannels, "playback", JackPortIsInput);
  jack_activate(player);
  if (frames) jack_activate(recorder);
  for (int i = 0; i < argc - 7; i++) {
    const char *port = argv[7 + i];
    if (strcmp(port, "-") == 0) continue;
    if (i < playChannels ? jack_connect(player, jack_port_name(outs[i]), port)
                         : jack_connect(player, port, jack_port_name(ins[i - playChannels]))) {
      fail("connect", port);
    }
  }
  // The server takes a new graph over at the start of a later cycle.
  usleep(20000 + 3e6 * jack_get_buffer_size(player) / jack_get_sample_rate(player));
  connected = 1;
  puts("ready");
  fflush(stdout);

  while (!stopping && (frames == 0 || recorded < frames)) usleep(5000);
  if (frames) jack_client_close(recorder);
  jack_client_close(player);
  file = fopen(argv[4], "wb");
  fwrite(recording, sizeof(float), frames * recordChannels, file);
  return fclose(file);
}
