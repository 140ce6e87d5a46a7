/* Encodes one PAL frame of a grey ramp, and writes its 10-bit samples to standard output.
 *
 *     cc encode_frame.c $(pkg-config --cflags --libs backporch) -o encode_frame
 */
#include <stdio.h>

#include <backporch/backporch.h>

int main(void)
{
    static uint8_t uyvy[576][2 * 720];
    static uint16_t samples[625 * 1728]; /* BP_INFO_FRAME_BYTES */
    for (int y = 0; y < 576; y++)
        for (int i = 0; i < 2 * 720; i++)
            uyvy[y][i] = i % 2 ? 16 + 219 * i / (2 * 720) : 128;
    struct bp_picture picture = {BP_LAYOUT_UYVY, BP_SCAN_PROGRESSIVE, 720, 576,
                                 {uyvy},         {sizeof uyvy[0]}};

    bp_settings *settings = NULL;
    bp_encoder *encoder = NULL;
    int status = bp_settings_new(&settings, BP_STANDARD_PAL);
    if (status >= 0)
        status = bp_encoder_new(&encoder, settings);
    if (status >= 0)
        status = bp_encode_frame(encoder, &picture, 0, samples);
    bp_encoder_free(encoder);
    bp_settings_free(settings);

    if (status < 0)
        fprintf(stderr, "encode_frame: %s\n", bp_strerror(status));
    return status < 0 || fwrite(samples, sizeof samples, 1, stdout) != 1;
}
