/* backporch list: the names that other commands take. */
#include <stdio.h>

#include "cli/commands.h"
#include "common/parse.h"
#include "common/report.h"
#include "picture/pattern.h"
#include "signal/format.h"

static void list_standards(void)
{
    for (int i = 0; i < BP_STANDARD_COUNT; i++) {
        const struct bp_standard_info *standard = bp_standard_info(i);
        printf("%-8s %d lines, %.6f MHz  %s\n", standard->name, standard->system->lines,
               bp_ratio_value(standard->subcarrier_hz) / 1e6, standard->description);
    }
}

static void list_patterns(void)
{
    for (const struct pattern *pattern = patterns; pattern->name; pattern++)
        printf("%-20s %s\n", pattern->name, pattern->description);
}

static const char *const topic_names[] = {"standards", "patterns", NULL};
static void (*const topics[])(void) = {list_standards, list_patterns};

static int run(int count, char **arguments)
{
    count = options_parse(&list_command, NULL, count, arguments);
    int topic = 0;
    if (count > 1)
        (void)fail_usage("list takes one topic");
    else if (count >= 0 && parse_choice("list", count ? arguments[0] : "", topic_names, &topic))
        topics[topic]();
    return report_status();
}

const struct command list_command = {
    .name = "list",
    .summary = "Name what the other commands accept",
    .usage = "standards|patterns",
    .examples = "  backporch list patterns\n\n",
    .groups = (const struct option_group[]){{0}},
    .run = run,
};
