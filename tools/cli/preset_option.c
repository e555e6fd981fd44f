#include "preset_option.h"

#include "options.h"
#include "text.h"

/* Static, since the option points to them. */
static cli_phrase choices, expected;

static const char *parse_preset(const cli_option *option, const char *value) {
    const cli_preset_target *target = option->target;
    if (option->given) /* the second would be laid over the first */
        cli_wrong_call("give only one --preset");
    return kt_preset(value, target->run, target->cluster) ? NULL : expected.text;
}

static const cli_type PRESET = {.parse = parse_preset};

cli_option cli_preset_option(cli_preset_target *target) {
    choices = cli_join(kt_preset_name, "|", "|");
    expected = cli_join(kt_preset_name, ", ", " or ");
    return CLI_OPTION(.name = "preset", .argument = choices.text, .type = &PRESET, .target = target,
                      .goes_first = true,
                      .help = "the options for the paper's method (default), for stable clusters "
                              "of roles, or for a classifier; any other option overrides them");
}
