/* The library alone: composite from moving frames in memory, as multiples of real time. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <backporch/backporch.h>

enum {
    WIDTH = 720,
    PICTURES = 8,
    RUNS = 5,
    FRAMES = 250
};

static uint8_t planes[PICTURES][2 * 576 * WIDTH];

struct work {
    const bp_encoder *encoder;
    int frames;
};

static void check(int result)
{
    if (result >= 0)
        return;
    fprintf(stderr, "%s\n", bp_strerror(result));
    exit(1);
}

static void *encode(void *argument)
{
    const struct work *work = argument;
    int height = (int)bp_encoder_info(work->encoder, BP_INFO_HEIGHT);
    void *samples =
        aligned_alloc(64, (bp_encoder_info(work->encoder, BP_INFO_FIELD1_BYTES) + 63) / 64 * 64);
    bp_field *field = NULL;
    check(samples ? bp_field_new(&field) : BP_ERROR_MEMORY);
    for (int number = 0; number < 2 * work->frames; number++) {
        const uint8_t *luma = planes[number / 2 % PICTURES];
        const uint8_t *cb = luma + WIDTH * height;
        struct bp_picture picture = {BP_LAYOUT_YUV422P,
                                     BP_SCAN_TOP_FIRST,
                                     WIDTH,
                                     height,
                                     {luma, cb, cb + WIDTH / 2 * height},
                                     {WIDTH, WIDTH / 2, WIDTH / 2}};
        bp_field_set_number(field, number);
        bp_field_set_picture(field, &picture);
        check(bp_encode_field(work->encoder, field, samples));
    }
    bp_field_free(field);
    free(samples);
    return NULL;
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static double speed(struct work *work, int threads)
{
    const bp_encoder *encoder = work->encoder;
    double bytes_a_second = 2.0 * (double)bp_encoder_info(encoder, BP_INFO_RATE_NUM);
    pthread_t second;
    double start = seconds();
    if (threads == 2 && pthread_create(&second, NULL, encode, work) != 0)
        check(BP_ERROR_MEMORY);
    encode(work);
    if (threads == 2)
        pthread_join(second, NULL);
    return threads * work->frames * (double)bp_encoder_info(encoder, BP_INFO_FRAME_BYTES) /
           bytes_a_second / (seconds() - start);
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void report(const char *label, bp_settings *settings, enum bp_cpu cpu)
{
    static const char *const set_names[] = {NULL, "C", "AVX2", "AVX-512", "NEON"};
    bp_encoder *encoder = NULL;
    if (bp_settings_set(settings, BP_OPTION_CPU, cpu) != BP_OK)
        return;
    check(bp_encoder_new(&encoder, settings));
    struct work work = {encoder, cpu == BP_CPU_SCALAR ? FRAMES / 5 : FRAMES};
    double speeds[2][RUNS];
    for (int run = 0; run < 2 * RUNS; run++)
        speeds[run % 2][run / 2] = speed(&work, 1 + run % 2);
    qsort(speeds[0], RUNS, sizeof(double), compare);
    qsort(speeds[1], RUNS, sizeof(double), compare);
    double one = speeds[0][RUNS / 2];
    double two = speeds[1][RUNS / 2];
    printf("| %s, %s | %.0f | %.0f | %.2f |\n", label, set_names[cpu], one, two, two / one);
    bp_encoder_free(encoder);
}

int main(void)
{
    uint32_t noise = 1;
    for (size_t i = 0; i < sizeof planes; i++) {
        noise = noise * 1664525 + 1013904223;
        planes[i / sizeof planes[0]][i % sizeof planes[0]] = (uint8_t)(96 + (noise >> 26));
    }
    printf(
        "| Library alone, x real time | One thread | Two threads | Ratio |\n|---|--:|--:|--:|\n");
    for (int pal = 1; pal >= 0; pal--) {
        bp_settings *settings = NULL;
        check(bp_settings_new(&settings, pal ? BP_STANDARD_PAL : BP_STANDARD_NTSC));
        for (enum bp_cpu cpu = BP_CPU_SCALAR; cpu <= BP_CPU_NEON; cpu++)
            report(pal ? "PAL" : "NTSC", settings, cpu);
        bp_settings_free(settings);
    }
    return 0;
}
