#include "output/devices/speaker.h"

#include <SDL.h>
#include <stdlib.h>

#include "common/report.h"
#include "output/devices/follower.h"

enum {
    BLOCK_SAMPLES = 1024
};

struct speaker {
    SDL_AudioDeviceID device;
    speaker_clock *now;
    void *context;
    struct follower follower;
};

static void supply_block(void *opaque, Uint8 *stream, int bytes)
{
    struct speaker *speaker = opaque;
    int count = bytes / (int)sizeof(struct stereo);
    /* This block is heard after the one that is playing. */
    double due = speaker->now(speaker->context) * SOUND_HZ + count;
    follower_read(&speaker->follower, due, (struct stereo *)stream, count);
}

struct speaker *speaker_open(speaker_clock *now, void *context)
{
    struct speaker *speaker = allocate(sizeof *speaker);
    if (!speaker)
        return NULL;
    speaker->now = now;
    speaker->context = context;
    follower_init(&speaker->follower);

    SDL_AudioSpec wanted = {.freq = SOUND_HZ,
                            .format = AUDIO_F32SYS,
                            .channels = 2,
                            .samples = BLOCK_SAMPLES,
                            .callback = supply_block,
                            .userdata = speaker};
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) == 0)
        speaker->device = SDL_OpenAudioDevice(NULL, 0, &wanted, NULL, 0);
    if (!speaker->device) {
        (void)fail("--play-audio: cannot open the sound output (%s); choose another with "
                   "SDL_AUDIODRIVER, or leave the option out",
                   SDL_GetError());
        speaker_close(speaker);
        return NULL;
    }
    SDL_PauseAudioDevice(speaker->device, 0);
    return speaker;
}

void speaker_write(struct speaker *speaker, const struct stereo *sound, int count)
{
    SDL_LockAudioDevice(speaker->device);
    follower_write(&speaker->follower, sound, count);
    SDL_UnlockAudioDevice(speaker->device);
}

void speaker_close(struct speaker *speaker)
{
    if (!speaker)
        return;
    if (speaker->device)
        SDL_CloseAudioDevice(speaker->device);
    SDL_Quit();
    free(speaker);
}
