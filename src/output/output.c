#include "output/output.h"

#include <string.h>
#include <strings.h>

#include "common/files.h"
#include "common/parse.h"
#include "common/report.h"
#include "output/devices/fl2k.h"
#include "output/radios/radios.h"

const struct output_type *const output_types[] = {
    &raw_output,  &wav_output,  &w64_output,    &flac_output,  &sigmf_output, &tbc_output,
    &cvbs_output, &fl2k_output, &hackrf_output, &soapy_output, NULL};

static const struct output_type *device_for(const char *path)
{
    for (const struct output_type *const *type = output_types; *type; type++) {
        size_t length = strlen((*type)->name);
        if (!(*type)->extensions && strncasecmp(path, (*type)->name, length) == 0 &&
            path[length] == ':')
            return *type;
    }
    return NULL;
}

static const struct output_type *container_for(const struct output_options *options)
{
    char known[128] = "";
    for (const struct output_type *const *type = output_types; *type; type++) {
        const char *const extensions[] = {(*type)->extensions, NULL};
        if (!extensions[0])
            continue;
        if (options->format ? strcasecmp(options->format, (*type)->name) == 0
                            : find_name(extensions, file_extension(options->path)) == 0)
            return *type;
        append(known, sizeof known, "%s%s", *known ? ", " : "", (*type)->name);
    }
    if (!options->format)
        return &raw_output;
    (void)fail_usage("--format: '%s' is not one of %s", options->format, known);
    return NULL;
}

const struct output_type *output_type_for(const struct output_options *options)
{
    const struct output_type *device = device_for(options->path);
    if (device && options->format)
        (void)fail_usage("--format is for files, and %s is a device", options->path);
    else if (!device && options->play_sound)
        (void)fail_usage("--play-audio needs a device to keep time; for a file, use --audio-out");
    else
        return device ? device : container_for(options);
    return NULL;
}

const char *output_address(const struct output *output)
{
    return strchr(output->options->path, ':') + 1;
}

bool output_close(struct output *output)
{
    bool was_open = !output->closed;
    output->closed = true;
    return !was_open || output->type->close(output);
}
