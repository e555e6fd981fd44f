#include "base/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Gives the limit that one group sets, or NaN. */
typedef double limit_reader(const char *folder);

/* The number at `position` in a one-line file; NaN for "max", -1 or no file. */
static double number_in(const char *folder, const char *name, int position) {
    char path[2 * PATH_MAX], line[128] = "";
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return NAN;
    char *at = fgets(line, sizeof line, file);
    fclose(file);
    long long number = 0;
    for (int i = 0; at && i <= position; i++)
        number = strtoll(at, &at, 10);
    return number > 0 ? (double)number : NAN;
}

static double cpu_limit(const char *folder) {
    return fmin(number_in(folder, "cpu.max", 0) / number_in(folder, "cpu.max", 1),
                number_in(folder, "cpu.cfs_quota_us", 0) /
                    number_in(folder, "cpu.cfs_period_us", 0));
}

static double memory_limit(const char *folder) {
    return fmin(number_in(folder, "memory.max", 0), number_in(folder, "memory.limit_in_bytes", 0));
}

static bool lists(const char *controllers, const char *wanted) {
    size_t length = strlen(wanted);
    for (const char *at = controllers; (at = strstr(at, wanted)); at += length)
        if ((at == controllers || at[-1] == ',') && (at[length] == ',' || !at[length]))
            return true;
    return false;
}

/* A limit on any ancestor binds too. In a container only the top of the path may be mounted. */
static double tightest_upwards(const char *root, const char *mount, char *group,
                               limit_reader *read_limit) {
    double tightest = INFINITY;
    for (char *cut = group + strlen(group); cut; cut = strrchr(group, '/')) {
        *cut = '\0';
        char folder[PATH_MAX];
        if (snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, mount, group) < PATH_MAX)
            tightest = fmin(tightest, read_limit(folder));
    }
    return tightest;
}

static double tightest_limit(const char *root, const char *controller, limit_reader *read_limit) {
    char line[PATH_MAX];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = fopen(line, "re");
    if (!file)
        return INFINITY;
    double tightest = INFINITY;
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers || lists(controllers, controller))
            tightest = fmin(tightest, tightest_upwards(root, *controllers ? controller : "", group,
                                                       read_limit));
    }
    fclose(file);
    return tightest;
}

long kt_cgroup_cpus(const char *root) {
    double cpus = tightest_limit(root, "cpu", cpu_limit);
    return cpus < INT_MAX ? (long)ceil(cpus) : 0;
}

double kt_cgroup_memory(const char *root) {
    return tightest_limit(root, "memory", memory_limit);
}
