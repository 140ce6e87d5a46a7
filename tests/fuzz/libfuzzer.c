/* One libFuzzer program for all the targets. FUZZ_TARGET names the one to run. */
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"

int test_one_input(const uint8_t *data, size_t bytes) __asm__("LLVMFuzzerTestOneInput");
void ignore_trace(void);

void ignore_trace(void)
{
}

int test_one_input(const uint8_t *data, size_t bytes)
{
    const char *name = getenv("FUZZ_TARGET");
    int i = 0;
    while (name && i < FUZZ_TARGETS && strcmp(fuzz_targets[i].name, name) != 0)
        i++;
    require(name && i < FUZZ_TARGETS);
    fuzz_run(&fuzz_targets[i], data, bytes);
    return 0;
}
