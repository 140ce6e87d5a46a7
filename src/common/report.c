#include "common/report.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_int first_status;
static atomic_bool silenced;
static atomic_bool progress_shown;

__attribute__((format(printf, 2, 0))) static void print_line(const char *prefix, const char *format,
                                                             va_list arguments)
{
    char text[8192];
    vsnprintf(text, sizeof text, format, arguments);
    /* A file's name may hold anything, and a message is one line. */
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
    const char *erase = atomic_exchange(&progress_shown, false) ? "\r\033[K" : "";
    fprintf(stderr, "%sbackporch: %s%s\n", erase, prefix, text);
}

void report_failure(enum exit_status status, const char *format, ...)
{
    int none = STATUS_DONE;
    if (!atomic_compare_exchange_strong(&first_status, &none, status))
        return;
    va_list arguments;
    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
}

enum exit_status report_status(void)
{
    return first_status;
}

void warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!silenced)
        print_line("warning: ", format, arguments);
    va_end(arguments);
}

void note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!silenced)
        print_line("", format, arguments);
    va_end(arguments);
}

void report_progress(const char *format, ...)
{
    if (silenced || !isatty(STDERR_FILENO))
        return;
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r%s\033[K", text);
    progress_shown = true;
}

void report_set_quiet(bool quiet)
{
    silenced = quiet;
}

void *allocate(size_t bytes)
{
    void *memory = calloc(1, bytes);
    if (!memory)
        (void)fail_memory();
    return memory;
}

void append(char *text, size_t size, const char *format, ...)
{
    size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, size - length, format, arguments);
    va_end(arguments);
}
