/* Progress on standard error: a bar on a terminal, and plain timed lines in a log. */
#include "session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 24,
    SECONDS_BETWEEN_LOG_LINES = 10
};

static bool bar_shown;

double cli_seconds(void) {
    static double began;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double seconds = (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
    began = began > 0 ? began : seconds;
    return seconds - began;
}

static bool on_terminal(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb"));
}

void cli_clear_progress(void) {
    if (bar_shown)
        fputs("\r\033[K", stderr);
    bar_shown = false;
}

static void describe_time_left(const kt_progress *progress, char *text, size_t size) {
    text[0] = '\0';
    if (progress->fraction < 0.005 || progress->seconds < 1)
        return;
    double left = progress->seconds * (1 - progress->fraction) / progress->fraction;
    double unit = left > 5400 ? 3600 : left > 90 ? 60 : 1;
    snprintf(text, size, ", about %.0f %s left", left / unit + 0.5,
             unit > 60  ? "h"
             : unit > 1 ? "min"
                        : "s");
}

void cli_show_progress(void *user, const kt_progress *progress) {
    static double last_line;
    (void)user;
    char left[48];
    double now = cli_seconds(), fraction = progress->fraction < 0   ? 0
                                           : progress->fraction > 1 ? 1
                                                                    : progress->fraction;
    describe_time_left(progress, left, sizeof left);
    if (progress->finished) {
        cli_clear_progress();
        fprintf(stderr, "[%7.2f s] %s: done in %.2f s\n", now, progress->stage, progress->seconds);
        last_line = now;
    } else if (on_terminal()) {
        char bar[BAR_WIDTH + 1] = "";
        memset(bar, '.', BAR_WIDTH);
        memset(bar, '#', (size_t)(fraction * BAR_WIDTH));
        fprintf(stderr, "\r%s [%s] %3.0f%%%s\033[K", progress->stage, bar, 100 * fraction, left);
        bar_shown = true;
    } else if (now - last_line >= SECONDS_BETWEEN_LOG_LINES + now / 20) {
        fprintf(stderr, "[%7.2f s] %s: %.0f%%%s\n", now, progress->stage, 100 * fraction, left);
        last_line = now;
    }
}

void cli_print_text(const char *text, int width) {
    int characters = 0;
    for (const unsigned char *at = (const unsigned char *)text; at && *at; at++) {
        bool starts = (*at & 0xc0) != 0x80;
        if (starts && width && characters == width)
            break;
        characters += starts;
        fputc(*at < ' ' || *at == 0x7f ? '?' : *at, stderr);
    }
    fprintf(stderr, "%*s", characters < width ? width - characters : 0, "");
}
