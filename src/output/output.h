/* Where samples go. A container or device is one file that fills in an output_type, and one line of
 * the list in output.c. Every function reports its own failure. */
#ifndef OUTPUT_OUTPUT_H
#define OUTPUT_OUTPUT_H

#include "signal/format.h"

struct output_options {
    const char *path;
    bool overwrite;
};

/* The samples of one field. */
struct output_chunk {
    const void *samples;
    int64_t count; /* of one channel */
    int64_t field_number;
};

struct output {
    const struct output_type *type;
    const struct output_options *options;
    struct signal_format format;
    bool endless;  /* takes samples for as long as they come, as a pipe does */
    bool internal; /* feeds another command, which does the talking */
    void *state;   /* the type's own */
};

struct output_type {
    const char *name;
    /* Checks that the output can be made, without touching it. */
    bool (*prepare)(struct output *output);
    bool (*open)(struct output *output);
    /* False also when the output wants no more; then there is no failure. */
    bool (*write)(struct output *output, const struct output_chunk *chunk);
    /* Always called, even if prepare() was not or failed. Leaves whole frames. */
    bool (*close)(struct output *output);
};

extern const struct output_type raw_output;

/* The type that the options ask for, or NULL. */
const struct output_type *output_type_for(const struct output_options *options);

#endif
