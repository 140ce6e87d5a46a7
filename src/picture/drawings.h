/* What the table of patterns calls. Each draws on black. */
#ifndef PICTURE_DRAWINGS_H
#define PICTURE_DRAWINGS_H

#include "picture/canvas.h"

/* bars.c: colour and black level. */
void draw_bars100(const struct canvas *canvas);
void draw_bars75(const struct canvas *canvas);
void draw_smpte(const struct canvas *canvas);
void draw_pluge(const struct canvas *canvas);

/* line_signals.c: waveforms, timed from 0H, for an oscilloscope. */
void draw_ramp(const struct canvas *canvas);
void draw_staircase(const struct canvas *canvas);
void draw_modulated_ramp(const struct canvas *canvas);
void draw_modulated_staircase(const struct canvas *canvas);
void draw_multiburst(const struct canvas *canvas);
void draw_sweep(const struct canvas *canvas);
void draw_pulse_and_bar(const struct canvas *canvas);

enum {
    MULTIBURST_PACKETS = 6
};

/* A packet of the multiburst, from -1 to 1, that lies between two times. */
double multiburst_packet(const struct canvas *canvas, int packet, double time_us, double begin_us,
                         double end_us);

/* figures.c: shapes, placed on the screen. */
void draw_dots(const struct canvas *canvas);
void draw_checker(const struct canvas *canvas);
void draw_window(const struct canvas *canvas);
void draw_safe_area(const struct canvas *canvas);
void draw_zone_plate(const struct canvas *canvas);

/* card.c */
void draw_card(const struct canvas *canvas);
void move_card(const struct canvas *canvas, int64_t field_number);

#endif
