#include "input/bt656.h"

#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/files.h"
#include "common/report.h"
#include "input/bt656_parser.h"
#include "input/luma_lines.h"

enum {
    CHUNK_BYTES = 1 << 16,
    MAX_SEARCH_BYTES = 1 << 28, /* for the first frame, so that an endless pipe is refused too */
    CHECKED_FRAMES = 2,         /* are read just to check an input, which is then opened again */
};

struct queued_frame {
    struct queued_frame *next;
    AVFrame *frame;
    int64_t count;
};

struct bt656_video {
    struct video base;
    const char *path;
    int fd;
    struct bt656_parser *parser;
    struct queued_frame *queue;
    int64_t frame_bytes, bytes_read, frames_given;
    bool ended, failed, warned;
    uint8_t chunk[CHUNK_BYTES];
};

static int bits_of_content(const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    struct stat status;
    if ((standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) || !S_ISREG(status.st_mode))
        return 0;
    int fd = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    uint8_t head[CHUNK_BYTES];
    ssize_t count = pread(fd, head, sizeof head, 0);
    close(fd);
    return count > 0 ? bt656_probe(head, count) : 0;
}

int bt656_bits(const char *path, const struct input_options *options)
{
    if (options->format && strcasecmp(options->format, "bt656-10") == 0)
        return 10;
    if (options->format)
        return strcasecmp(options->format, "bt656") == 0 ? 8 : 0;
    const char *extension = file_extension(path);
    bool named = strcasecmp(extension, "656") == 0 || strcasecmp(extension, "bt656") == 0;
    int bits = bits_of_content(path);
    return !bits && named ? 8 : bits;
}

static void copy_row(AVFrame *frame, int y, const uint8_t *words, int bits)
{
    if (bits == 8) {
        memcpy(frame->data[0] + (ptrdiff_t)y * frame->linesize[0], words, BT656_ACTIVE_WORDS);
        return;
    }
    uint16_t *luma = frame_row(frame, 0, y);
    uint16_t *cb = frame_row(frame, 1, y);
    uint16_t *cr = frame_row(frame, 2, y);
    for (int x = 0; x < BT656_WIDTH / 2; x++) {
        cb[x] = bt656_code(words, 10, 4 * x);
        luma[2 * x] = bt656_code(words, 10, 4 * x + 1);
        cr[x] = bt656_code(words, 10, 4 * x + 2);
        luma[2 * x + 1] = bt656_code(words, 10, 4 * x + 3);
    }
}

/* Data on a 525-line picture's top rows must not stay behind as picture when it is turned off. */
static void blacken_data_rows(AVFrame *frame, const struct luma_lines *lines, int bits)
{
    static const uint8_t black[2][4] = {{128, 16, 128, 16}, {0, 2, 64, 0}};
    uint8_t words[2 * BT656_ACTIVE_WORDS];
    for (size_t i = 0; i < sizeof words; i++)
        words[i] = black[bits > 8][i % 4];
    for (int i = 0; i < lines->count; i++) {
        int number = lines->lines[i].number;
        if (number == 21 || number == 283 || number == 284)
            copy_row(frame, number == 21 ? 1 : 2 * (number - 283), words, bits);
    }
}

static AVFrame *make_frame(const struct bt656_frame *source)
{
    static const int top_lines[2][2] = {{283, 21}, {23, 336}};
    bool is_625 = source->lines == 625;
    AVFrame *frame = frame_new(source->bits == 8 ? AV_PIX_FMT_UYVY422 : AV_PIX_FMT_YUV422P10,
                               BT656_WIDTH, is_625 ? 576 : 486);
    if (!frame)
        return NULL;
    frame_set_scan(frame, is_625 ? BP_SCAN_TOP_FIRST : BP_SCAN_BOTTOM_FIRST);
    for (int y = 0; y < frame->height; y++)
        copy_row(frame, y, source->active[top_lines[is_625][y % 2] + y / 2 - 1], source->bits);

    struct luma_lines lines;
    luma_lines_find(&lines, source);
    if (!is_625)
        blacken_data_rows(frame, &lines, source->bits);
    if (lines.count) {
        frame->opaque_ref = av_buffer_alloc(sizeof lines);
        if (frame->opaque_ref)
            memcpy(frame->opaque_ref->data, &lines, sizeof lines);
        else
            av_frame_free(&frame);
    }
    return frame;
}

static void enqueue(void *context, const struct bt656_frame *source, int64_t count)
{
    struct bt656_video *video = context;
    bool is_625 = source->lines == 625;
    video->base.frame_hz = is_625 ? 25 : 30000.0 / 1001;
    video->frame_bytes =
        (int64_t)source->lines * (is_625 ? 1728 : 1716) * (source->bits > 8 ? 2 : 1);

    struct queued_frame **end = &video->queue;
    while (*end)
        end = &(*end)->next;
    *end = allocate(sizeof **end);
    if (*end)
        **end = (struct queued_frame){NULL, make_frame(source), count};
    if (!*end || !(*end)->frame)
        video->failed = !fail_memory();
}

static void dequeue(struct bt656_video *video)
{
    struct queued_frame *first = video->queue;
    video->queue = first->next;
    av_frame_free(&first->frame);
    free(first);
}

/* Reads until a frame is ready or the stream ends. */
static bool fill_queue(struct bt656_video *video)
{
    while (!video->queue && !video->ended && !video->failed) {
        int64_t count = file_read_all(video->fd, video->path, video->chunk, CHUNK_BYTES);
        if (count < 0)
            return false;
        bt656_parser_push(video->parser, video->chunk, count);
        video->bytes_read += count;
        video->ended =
            count < CHUNK_BYTES || (!video->frame_bytes && video->bytes_read >= MAX_SEARCH_BYTES);
        if (video->ended)
            bt656_parser_finish(video->parser);
    }
    return !video->failed;
}

static void warn_of_damage(struct bt656_video *video)
{
    struct bt656_damage damage = bt656_parser_damage(video->parser);
    char text[256] = "";
    if (damage.lost_lines || damage.skipped_bytes > (damage.missing_lines ? 2 * 1728 : 0))
        append(text, sizeof text,
               "is damaged: %" PRId64 " lines were lost and %" PRId64 " bytes skipped",
               damage.lost_lines, damage.skipped_bytes);
    if (damage.missing_lines)
        append(text, sizeof text, "%sis cut short: its last frame lacks %d lines",
               *text ? ", and it " : "", damage.missing_lines);
    if (*text && !video->warned)
        warn("%s: %s%s", video->base.label, text,
             damage.lost_lines || damage.missing_lines ? "; the frame before fills in" : "");
    video->warned = true;
}

static enum read_result read_frame(struct video *base, struct timed_frame *timed)
{
    struct bt656_video *video = (struct bt656_video *)base;
    if (!fill_queue(video))
        return READ_FAILED;
    if (!video->queue) {
        warn_of_damage(video);
        return READ_ENDED;
    }
    *timed =
        (struct timed_frame){av_frame_clone(video->queue->frame),
                             (double)video->frames_given++ / base->frame_hz, 1 / base->frame_hz};
    if (--video->queue->count == 0)
        dequeue(video);
    return timed->frame || fail_memory() ? READ_OK : READ_FAILED;
}

static void close_video(struct video *base)
{
    struct bt656_video *video = (struct bt656_video *)base;
    if (video->frames_given > CHECKED_FRAMES)
        warn_of_damage(video);
    while (video->queue)
        dequeue(video);
    bt656_parser_free(video->parser);
    if (video->fd >= 0)
        close(video->fd);
    free(video);
}

static bool start(struct bt656_video *video, int bits)
{
    int64_t bytes = -1;
    video->fd = file_open_input(video->path, &bytes);
    if (video->fd < 0)
        return false;
    video->parser = bt656_parser_new(bits, enqueue, video);
    if (!video->parser)
        return fail_memory();
    if (!fill_queue(video))
        return false;
    if (!video->queue)
        return fail("%s: has no BT.656 frame, marked by EAV and SAV codes; for raw frames, give "
                    "their --input-format",
                    video->base.label);
    video->base.repeatable = bytes >= 0 && strcmp(video->path, "-") != 0;
    video->base.seconds =
        bytes < 0 ? INFINITY : (double)bytes / (double)video->frame_bytes / video->base.frame_hz;
    return true;
}

struct video *bt656_open(const char *path, int bits)
{
    static const struct video_type type = {.read = read_frame, .close = close_video};
    struct bt656_video *video = allocate(sizeof *video);
    if (!video)
        return NULL;
    video->base = (struct video){.type = &type, .label = input_label(path)};
    video->path = path;
    if (start(video, bits))
        return &video->base;
    close_video(&video->base);
    return NULL;
}
