#include "check.h"

#include <stdio.h>
#include <stdlib.h>

static _Noreturn void end_test(const char *file, int line)
{
    _fail(file, line);
    abort(); /* cmocka has jumped away by now, but does not declare that it does */
}

void format_whole(char *text, size_t size, const char *format, va_list arguments)
{
    int length = vsnprintf(text, size, format, arguments);
    if (length < 0 || (size_t)length >= size) {
        print_error("text too long: %s\n", format);
        end_test(__FILE__, __LINE__);
    }
}

void fail_at(const char *file, int line, const char *format, ...)
{
    /* cmocka's own printing cuts a message at 1 KiB, too short for a sanitizer's report. */
    char reason[32768];
    FORMAT_ARGUMENTS(reason, format);
    (void)fprintf(stderr, "%s:%d: %s\n", file, line, reason);
    end_test(file, line);
}

void check_near(const char *file, int line, double measured, double expected, double tolerance,
                const char *format, ...)
{
    if (fabs(measured - expected) <= tolerance)
        return;
    char name[512];
    FORMAT_ARGUMENTS(name, format);
    fail_at(file, line, "%s: measured %.9g, expected %.9g +/- %g", name, measured, expected,
            tolerance);
}

void check_between(const char *file, int line, double measured, double lowest, double highest,
                   const char *format, ...)
{
    if (measured >= lowest && measured <= highest)
        return;
    char name[512];
    FORMAT_ARGUMENTS(name, format);
    fail_at(file, line, "%s: measured %.9g, expected %.9g to %.9g", name, measured, lowest,
            highest);
}
