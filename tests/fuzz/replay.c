/* Replays the corpus through every target. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fuzz.h"
#include "support/support.h"

/* A seed that is refused would leave the fuzzer outside the parser's door. */
static void seeds_are_accepted_and_findings_do_no_harm(void **state)
{
    const struct fuzz_target *target = *state;
    const char *root = getenv("SOURCE_DIR");
    assert_int_equal(chdir(root ? root : "."), 0);
    char pattern[64];
    snprintf(pattern, sizeof pattern, "tests/fuzz/corpus/%s/*", target->name);
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        size_t bytes = 0;
        char *data = file_read(path, &bytes);
        if (!fuzz_run(target, data, bytes) && strstr(path, "/seed-"))
            fail_msg("%s was refused", path);
        fuzz_run(target, data, bytes / 2);
        free(data);
    }
    globfree(&found);
}

int main(void)
{
    struct CMUnitTest tests[FUZZ_TARGETS];
    for (int i = 0; i < FUZZ_TARGETS; i++)
        tests[i] = (struct CMUnitTest){.name = fuzz_targets[i].name,
                                       .test_func = seeds_are_accepted_and_findings_do_no_harm,
                                       .initial_state = (void *)&fuzz_targets[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
