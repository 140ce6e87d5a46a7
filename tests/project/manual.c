/* The man pages, the README and the docs are true to the command. */
#include <stdlib.h>
#include <string.h>

#include "support/files.h"
#include "support/shell.h"

#define HERE "\"$SOURCE_DIR\"/tests/project/"

static void every_option_is_in_its_man_page(void **state)
{
    (void)state;
    assert_runs(HERE "check-man-pages >&2");
}

static void the_man_pages_pass_lint(void **state)
{
    (void)state;
    assert_runs("mandoc -T ascii \"$SOURCE_DIR\"/man/*.1 > pages.txt");
    /* The pages that they refer to need not be installed. */
    assert_runs("mandoc -T lint \"$SOURCE_DIR\"/man/*.1 > lint.txt; "
                "! grep -v 'referenced manual not found' lint.txt >&2");
}

static void the_readme_recipes_run_in_order(void **state)
{
    (void)state;
    ffmpeg("-f lavfi -i testsrc=s=320x240:r=25:d=0.2 -f lavfi -i sine=d=0.2 -c:v mpeg4 clip.mp4");
    assert_runs("ln -s \"$SOURCE_DIR\"/samples samples");
    assert_runs("sed -n '/^```sh/,/^```$/p' \"$SOURCE_DIR\"/README.md | grep '^backporch ' | "
                "grep -vE '(fl2k|hackrf|soapy):' > recipes.txt");

    char *recipes = file_read("recipes.txt", NULL);
    char *rest = NULL;
    for (char *line = strtok_r(recipes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        assert_runs("%s", line);
    free(recipes);
}

static void relative_links_resolve(void **state)
{
    (void)state;
    assert_runs(HERE "check-links >&2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_option_is_in_its_man_page),
        cmocka_unit_test(the_man_pages_pass_lint),
        cmocka_unit_test(the_readme_recipes_run_in_order),
        cmocka_unit_test(relative_links_resolve),
    };
    return run_in_scratch(tests);
}
