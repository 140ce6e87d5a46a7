#include "input/playlist.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/report.h"
#include "common/stop.h"
#include "input/clip.h"

#define DEFAULT_HOLD_SECONDS 1.0

struct entry {
    const char *path;
    struct clip_info info;
    struct clip *clip; /* NULL while it is closed */
};

struct playlist {
    const struct input_options *options;
    struct bp_raster raster;
    bool fill;

    int current;   /* entry */
    int64_t index; /* of the next field in it */
    struct input_field peeked;

    int count;
    struct entry entries[];
};

static bool open_entry(const struct playlist *playlist, struct entry *entry)
{
    static const char scheme[] = "pattern:";
    if (entry->clip)
        return true;
    if (strncasecmp(entry->path, scheme, strlen(scheme)) == 0)
        entry->clip = pattern_clip_open(entry->path + strlen(scheme), playlist->options);
    else
        entry->clip = video_clip_open(entry->path, playlist->options);
    return entry->clip;
}

static void close_entry(struct entry *entry)
{
    if (entry->clip)
        entry->clip->type->close(entry->clip);
    entry->clip = NULL;
}

struct playlist *playlist_open(const char *const *paths, int count,
                               const struct input_options *options)
{
    struct playlist *playlist = allocate(sizeof *playlist + count * sizeof(struct entry));
    if (!playlist)
        return NULL;
    playlist->options = options;
    playlist->count = count;
    for (int i = 0; i < count; i++) {
        struct entry *entry = &playlist->entries[i];
        entry->path = paths[i];
        if (!open_entry(playlist, entry)) {
            playlist_close(playlist);
            return NULL;
        }
        entry->info = entry->clip->info;
        /* Memory must not grow with the length of the list. */
        if (i > 0 && entry->info.repeatable)
            close_entry(entry);
    }
    return playlist;
}

enum bp_standard playlist_standard(const struct playlist *playlist)
{
    for (int i = 0; i < playlist->count; i++)
        if (!playlist->entries[i].info.still)
            return playlist->entries[i].info.is_625 ? BP_STANDARD_PAL : BP_STANDARD_NTSC;
    return BP_STANDARD_NTSC;
}

/* How long entry `i` lasts if it is a still. */
static double hold_seconds(const struct playlist *playlist, int i)
{
    if (playlist->fill && i == playlist->count - 1)
        return INFINITY;
    return playlist->options->hold > 0 ? playlist->options->hold : DEFAULT_HOLD_SECONDS;
}

double playlist_seconds(const struct playlist *playlist)
{
    double seconds = 0;
    for (int i = 0; i < playlist->count; i++) {
        const struct clip_info *info = &playlist->entries[i].info;
        seconds += info->still ? hold_seconds(playlist, i) : info->seconds;
    }
    return seconds;
}

static enum read_result read_current(struct playlist *playlist, struct input_field *field)
{
    struct entry *entry = &playlist->entries[playlist->current];
    if (!open_entry(playlist, entry))
        return READ_FAILED;
    struct clip *clip = entry->clip;
    clip->raster = &playlist->raster;
    if (entry->info.still) {
        double frame_hz = bp_ratio_value(bp_field_hz(&playlist->raster)) / 2;
        double frames = fmax(1, round(hold_seconds(playlist, playlist->current) * frame_hz));
        clip->field_count = isinf(frames) ? ENDLESS_FIELDS : 2 * (int64_t)frames;
        if (playlist->index >= clip->field_count)
            return READ_ENDED;
    }
    return clip->type->read(clip, playlist->index, field);
}

bool playlist_next(struct playlist *playlist, struct input_field *field)
{
    if (playlist->peeked.frame) {
        *field = playlist->peeked;
        playlist->peeked = (struct input_field){0};
        return true;
    }
    while (playlist->current < playlist->count) {
        enum read_result result = read_current(playlist, field);
        if (result != READ_ENDED) {
            playlist->index++;
            return result == READ_OK;
        }
        struct entry *entry = &playlist->entries[playlist->current++];
        playlist->index -= entry->clip->field_count;
        close_entry(entry);
        if (stop_requested())
            break;
    }
    return false;
}

bool playlist_start(struct playlist *playlist, const struct bp_raster *raster, bool fill,
                    int64_t first_frame)
{
    playlist->raster = *raster;
    playlist->fill = fill;
    playlist->index = 2 * first_frame;
    if (playlist_next(playlist, &playlist->peeked))
        return true;
    return !stop_requested() && fail("--first-frame: the job is only %" PRId64 " frames long",
                                     first_frame - playlist->index / 2);
}

void playlist_close(struct playlist *playlist)
{
    if (!playlist)
        return;
    input_field_release(&playlist->peeked);
    for (int i = 0; i < playlist->count; i++)
        close_entry(&playlist->entries[i]);
    free(playlist);
}
