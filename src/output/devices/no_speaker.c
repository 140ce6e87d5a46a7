/* The speaker in a build without SDL2. */
#include "common/report.h"
#include "output/devices/speaker.h"

struct speaker *speaker_open(speaker_clock *now, void *context)
{
    (void)now, (void)context;
    (void)fail("--play-audio: this build lacks SDL2; install it and build with -Dsdl2=enabled");
    return NULL;
}

void speaker_write(struct speaker *speaker, const struct stereo *sound, int count)
{
    (void)speaker, (void)sound, (void)count;
}

void speaker_close(struct speaker *speaker)
{
    (void)speaker;
}
