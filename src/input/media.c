/* Decodes whatever libavformat opens. */
#include <math.h>
#include <stdlib.h>

#include <libavcodec/avcodec.h>

#include "common/report.h"
#include "input/container.h"
#include "input/video.h"

struct media {
    struct video base;
    struct container container;
    AVCodecContext *decoder;
    AVPacket *packet;
    int64_t first_stamp;
    double next_start;
};

static void feed_decoder(struct media *media)
{
    const struct container *container = &media->container;
    while (av_read_frame(container->format, media->packet) >= 0) {
        bool wanted = media->packet->stream_index == container->video->index &&
                      media->packet->size >= container->raw.frame_bytes;
        if (wanted)
            avcodec_send_packet(media->decoder, media->packet);
        av_packet_unref(media->packet);
        if (wanted)
            return;
    }
    avcodec_send_packet(media->decoder, NULL);
}

static enum read_result read_frame(struct video *base, struct timed_frame *timed)
{
    struct media *media = (struct media *)base;
    const struct container *container = &media->container;
    AVFrame *frame = av_frame_alloc();
    if (!frame)
        return fail_memory() ? READ_OK : READ_FAILED;
    for (int error; (error = avcodec_receive_frame(media->decoder, frame)) < 0;) {
        if (error == AVERROR_EOF) {
            av_frame_free(&frame);
            return READ_ENDED;
        }
        feed_decoder(media);
    }
    frame->sample_aspect_ratio =
        av_guess_sample_aspect_ratio(container->format, container->video, frame);
    if (container->raw.format)
        frame_set_scan(frame, container->raw.scan);

    double start = media->next_start;
    if (frame->best_effort_timestamp != AV_NOPTS_VALUE) {
        if (media->first_stamp == AV_NOPTS_VALUE)
            media->first_stamp = frame->best_effort_timestamp;
        start = (double)(frame->best_effort_timestamp - media->first_stamp) *
                av_q2d(container->video->time_base);
    }
    *timed = (struct timed_frame){frame, start, 1 / base->frame_hz};
    media->next_start = start + timed->duration;
    return READ_OK;
}

static void close_media(struct video *base)
{
    struct media *media = (struct media *)base;
    avcodec_free_context(&media->decoder);
    av_packet_free(&media->packet);
    container_close(&media->container);
    free(media);
}

static bool open_decoder(struct media *media)
{
    const AVCodecParameters *parameters = media->container.video->codecpar;
    const AVCodec *codec = avcodec_find_decoder(parameters->codec_id);
    media->decoder = avcodec_alloc_context3(codec);
    media->packet = av_packet_alloc();
    if (!media->decoder || !media->packet ||
        avcodec_parameters_to_context(media->decoder, parameters) < 0)
        return fail_memory();
    return (codec && avcodec_open2(media->decoder, codec, NULL) >= 0) ||
           fail("%s: cannot decode %s", media->base.label, avcodec_get_name(parameters->codec_id));
}

struct video *media_open(const char *path, const struct input_options *options)
{
    static const struct video_type type = {read_frame, close_media};
    struct media *media = allocate(sizeof *media);
    if (!media)
        return NULL;
    struct container *container = &media->container;
    media->first_stamp = AV_NOPTS_VALUE;
    if (container_open(container, path, options)) {
        double hz = av_q2d(av_guess_frame_rate(container->format, container->video, NULL));
        int64_t duration = container->format->duration;
        media->base = (struct video){
            &type,
            container->label,
            container->bytes >= 0,
            container_holds_pictures(container),
            container->raw.format ? bp_ratio_value(container->raw.frame_hz)
            : hz > 0              ? hz
                                  : 25,
            duration > 0 ? (double)duration / AV_TIME_BASE : INFINITY,
        };
        if (open_decoder(media))
            return &media->base;
    }
    close_media(&media->base);
    return NULL;
}
