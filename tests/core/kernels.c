/* Every vector kernel gives the bytes of its plain C twin. */
#include "kernel_cases.h"
#include "support/support.h"

static void every_kernel_matches_the_reference(void **state)
{
    (void)state;
    for (enum bp_cpu cpu = BP_CPU_AVX2; cpu <= BP_CPU_NEON; cpu++) {
        struct bp_dsp dsp;
        if (!bp_dsp_init(&dsp, cpu))
            continue;
        for (const struct kernel_case *kernel = kernel_cases; kernel->name; kernel++)
            assert_near(kernel_mismatch(kernel, &dsp), 0, 0, "failing seed of %s on set %d",
                        kernel->name, cpu);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_kernel_matches_the_reference)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
