#include "report/sections/role_words.h"

#include "base/messages.h"
#include "report/sections/metric_words.h"

enum {
    LOPSIDED = 2 /* a role that sends this many times what it receives is one of senders */
};

static const double NEARLY_ALL = 0.9;

static bool is_most(size_t part, size_t whole) {
    return 2 * part > whole;
}

/* The word for a role of one node, or for one of several. */
static const char *by_size(const kt_role *role, const char *of_one, const char *of_several) {
    return role->size == 1 ? of_one : of_several;
}

static const char *typically(const kt_five_numbers *values) {
    return values->least == values->most ? "" : "typically ";
}

/* Core numbers say nothing of a graph that is all one core, and layers then take their place. */
static bool has_cores(const kt_surroundings *surroundings) {
    return surroundings->outer_core < surroundings->inner_core;
}

/* NULL if all nodes lie equally deep, or most of the role's have no neighbour. */
static const char *depth_of(const kt_view *view, const kt_role *role) {
    const kt_surroundings *s = &view->surroundings;
    double median = role->profile.of[has_cores(s) ? KT_CORE_NUMBER : KT_LAYER].median;
    double rim = has_cores(s) ? s->outer_core : 1;
    double middle = has_cores(s) ? s->inner_core : s->last_layer;
    if (middle <= rim || is_most(role->profile.loners, role->size))
        return NULL;
    double depth = (median - rim) / (middle - rim);
    if (depth <= 0)
        return "at the rim";
    if (depth < 1.0 / 3)
        return "near the rim";
    if (depth < 2.0 / 3)
        return "halfway in";
    if (!has_cores(s))
        return depth < 1 ? "near the centre" : "at the centre";
    return depth < 1 ? "deep in the core" : "in the innermost core";
}

/* As in a directed graph that lists each edge both ways. One sentence then does for both. */
static bool is_balanced(const kt_view *view, const kt_role *role) {
    bool balanced = view->links && view->in_degrees;
    const uint32_t *members = kt_members_of(view, role->cluster);
    for (size_t i = 0; balanced && i < role->size; i++)
        balanced = view->in_degrees[members[i]] == view->out_degrees[members[i]];
    size_t own = role->cluster - 1;
    for (size_t other = 0; balanced && other < view->links->groups; other++)
        balanced = view->links->ends[own][other] == view->links->ends[other][own];
    return balanced;
}

/* For a role most of whose nodes are of that kind, such as "sink". The others may be its most
 * important, so their share is not passed over. */
static kt_numeral share_of_kind(const kt_role *role, size_t count, const char *kind) {
    if (count == role->size)
        return kt_numeral_of("%s%s", kind, kt_plural(count));
    if ((double)count >= NEARLY_ALL * (double)role->size)
        return kt_numeral_of("mostly %ss", kind);
    return kt_numeral_of("mixed (%s %ss)", kt_percent(count, role->size).text, kind);
}

/* Which way its edges go or, if that says nothing, how many it has. */
static kt_numeral flow_of(const kt_view *view, const kt_role *role) {
    const kt_five_numbers *out = &role->profile.of[KT_OUT_DEGREE],
                          *in = &role->profile.of[KT_IN_DEGREE];
    bool has_direction = view->record->directed && !is_balanced(view, role);
    if (has_direction && is_most(out->zeros, role->size))
        return share_of_kind(role, out->zeros, "sink");
    if (!has_direction || !view->in_degrees)
        return kt_numeral_of("%sdegree %s", has_direction ? "out-" : "",
                             kt_rounded(out->median).text);
    if (is_most(in->zeros, role->size))
        return share_of_kind(role, in->zeros, "source");
    const char *kind = "relay";
    if (out->median >= LOPSIDED * in->median)
        kind = "sender";
    else if (in->median >= LOPSIDED * out->median)
        kind = "receiver";
    return kt_numeral_of("%s%s", kind, kt_plural(role->size));
}

static const char *standing_of(const kt_view *view, const kt_role *role) {
    if (is_most(role->profile.hubs, role->size))
        return by_size(role, "hub", "hubs");
    if (is_most(role->profile.leaves, role->size))
        return by_size(role, "leaf", "leaves");
    return depth_of(view, role);
}

static const char *company_of(const kt_profile *profile) {
    if (is_most(profile->hub_neighbors, profile->neighbors))
        return "next to hubs";
    return is_most(profile->leaf_neighbors, profile->neighbors) ? "next to leaves" : NULL;
}

void kt_print_kind(kt_text *html, const kt_view *view, const kt_role *role) {
    const kt_profile *profile = &role->profile;
    if (is_most(profile->loners, role->size)) {
        kt_text_string(html, profile->loners == role->size ? "No neighbours"
                                                           : "Mostly without neighbours");
        return;
    }
    kt_numeral flow = flow_of(view, role);
    kt_print(html, "%c%s", flow.text[0] - 'a' + 'A', flow.text + 1);
    const char *words[] = {view->links ? standing_of(view, role) : NULL, company_of(profile)};
    for (size_t i = 0; i < KT_COUNT_OF(words); i++)
        if (words[i])
            kt_print(html, ", %s", words[i]);
}

typedef struct {
    kt_trait degree;
    const char *of_one, *of_several; /* the verb */
    const char *toward;              /* how edges reach another cluster */
    bool is_one_way;
} edge_words;

static const edge_words SENDING = {.degree = KT_OUT_DEGREE,
                                   .of_one = "sends",
                                   .of_several = "send",
                                   .toward = "go to",
                                   .is_one_way = true};
static const edge_words RECEIVING = {.degree = KT_IN_DEGREE,
                                     .of_one = "receives",
                                     .of_several = "receive",
                                     .toward = "come from",
                                     .is_one_way = true};
static const edge_words EXCHANGING = {.degree = KT_OUT_DEGREE,
                                      .of_one = "sends and receives",
                                      .of_several = "send and receive",
                                      .toward = "go to"};
static const edge_words HAVING = {
    .degree = KT_OUT_DEGREE, .of_one = "has", .of_several = "have", .toward = "lead to"};

static void print_main_partner(kt_text *html, const kt_view *view, const kt_role *role,
                               const edge_words *words) {
    const kt_partner *partners = words->degree == KT_IN_DEGREE ? view->senders : view->receivers;
    kt_partner partner = partners[role->cluster - 1];
    if (!partner.ends)
        return;
    kt_numeral share = kt_percent(partner.ends, partner.all_ends);
    if (partner.ends == partner.all_ends)
        kt_text_string(html, "; all such edges ");
    else if (words->is_one_way)
        kt_print(html, "; %s of these %s edges ", share.text, kt_count(partner.all_ends).text);
    else /* an edge within the cluster has two ends there, so their count would mislead */
        kt_print(html, "; %s of these edges ", share.text);
    if (partner.cluster == role->cluster)
        kt_text_string(html, "stay within the cluster");
    else
        kt_print(html, "%s cluster %zu", words->toward, partner.cluster);
}

static void print_edges(kt_text *html, const kt_view *view, const kt_role *role,
                        const edge_words *words) {
    const kt_five_numbers *degree = &role->profile.of[words->degree];
    kt_numeral median = kt_rounded(degree->median);
    const char *edges = degree->median == 1 ? "edge" : "edges";
    kt_text_string(html, "<li>");
    if (degree->most == 0)
        kt_print(html, "%s %s no edges", by_size(role, "It", "They"),
                 by_size(role, words->of_one, words->of_several));
    else if (degree->least == degree->most)
        kt_print(html, "%s %s %s %s", by_size(role, "It", "Each"), words->of_one, median.text,
                 edges);
    else if (2 * degree->zeros >= role->size)
        kt_print(html, "%s %s no edges, and the others up to %s",
                 kt_percent(degree->zeros, role->size).text, words->of_several,
                 kt_rounded(degree->most).text);
    else
        kt_print(html, "They typically %s %s %s", words->of_several, median.text, edges);
    if (view->links)
        print_main_partner(html, view, role, words);
    kt_text_string(html, ".");
}

static void print_neighbors(kt_text *html, const kt_view *view, const kt_role *role) {
    const kt_profile *profile = &role->profile;
    if (!profile->neighbors)
        return;
    const char *whose = by_size(role, "Its", "Their");
    kt_numeral hubs = kt_percent(profile->hub_neighbors, profile->neighbors);
    kt_numeral leaves = kt_percent(profile->leaf_neighbors, profile->neighbors);
    if (profile->hub_neighbors == profile->neighbors ||
        profile->leaf_neighbors == profile->neighbors)
        kt_print(html, "<li>%s neighbours are all %s.", whose,
                 profile->hub_neighbors ? "hubs" : "leaves");
    else if (is_most(profile->hub_neighbors, profile->neighbors))
        kt_print(html, "<li>%s neighbours are mostly hubs (%s).", whose, hubs.text);
    else if (is_most(profile->leaf_neighbors, profile->neighbors))
        kt_print(html, "<li>%s neighbours are mostly leaves (%s).", whose, leaves.text);
    else if (!profile->hub_neighbors && !profile->leaf_neighbors)
        kt_print(html, "<li>%s neighbours are neither hubs nor leaves.", whose);
    else if (view->surroundings.has_hubs)
        kt_print(html, "<li>%s neighbours are %s hubs and %s leaves.", whose, hubs.text,
                 leaves.text);
    else
        kt_print(html, "<li>%s neighbours are %s leaves.", whose, leaves.text);
}

static void print_depth(kt_text *html, const kt_view *view, const kt_role *role) {
    const kt_surroundings *s = &view->surroundings;
    const char *depth = depth_of(view, role);
    if (!depth)
        return;
    const kt_five_numbers *values = &role->profile.of[has_cores(s) ? KT_CORE_NUMBER : KT_LAYER];
    kt_print(html, "<li>%s %s%s %s: %s %s&nbsp;of&nbsp;%s.", by_size(role, "It", "They"),
             typically(values), by_size(role, "lies", "lie"), depth,
             has_cores(s) ? "core number" : "layer", kt_rounded(values->median).text,
             kt_count(has_cores(s) ? s->inner_core : s->last_layer).text);
}

static void print_stability(kt_text *html, double overlap) {
    const char *verdict = overlap > KT_DISSOLVES_UP_TO ? "is doubtful" : "dissolves";
    kt_print(html, "<li>The cluster %s when a few edges are dropped (overlap %.2f).",
             overlap > KT_HOLDS_ABOVE ? "holds" : verdict, overlap);
}

static const char *contrast_in(kt_trait trait, bool directed, bool is_higher) {
    static const char *const phrases[KT_TRAITS][2] = {
        [KT_OUT_DEGREE] = {"fewer edges out", "more edges out"},
        [KT_IN_DEGREE] = {"fewer edges in", "more edges in"},
        [KT_NEIGHBOR_DEGREE] = {"neighbours of lower mean degree",
                                "neighbours of higher mean degree"},
        [KT_CORE_NUMBER] = {"a lower core number", "a higher core number"},
        [KT_LAYER] = {"a layer further out", "a layer further in"},
        [KT_DELTA] = {"a lower δ", "a higher δ"}};
    if (trait == KT_OUT_DEGREE && !directed)
        return is_higher ? "more edges" : "fewer edges";
    return phrases[trait][is_higher];
}

/* For two roles that no trait tells apart. Step 0 is the start, and so says nothing of them. */
static void print_widest_gap(kt_text *html, const kt_view *view, const kt_role *role,
                             const kt_role *other) {
    const double *own = role->quantiles[KT_STANDARD][KT_MEDIAN],
                 *others = other->quantiles[KT_STANDARD][KT_MEDIAN];
    size_t widest = 0;
    double gap = 0;
    for (size_t shown = 0; shown < view->steps.count; shown++)
        if (!kt_begins_part(&view->steps, shown) && fabs(own[shown] - others[shown]) > gap) {
            widest = shown;
            gap = fabs(own[shown] - others[shown]);
        }
    if (gap == 0)
        return;
    const kt_part *part = view->record->parts;
    while (view->steps.columns[widest] >= part->first_column + part->columns)
        part++;
    kt_print(html, ", but with a %s median %s at step %zu",
             own[widest] > others[widest] ? "higher" : "lower", kt_standard_value_name(view),
             view->steps.columns[widest] - part->first_column);
    if (view->record->part_count > 1) {
        kt_text_string(html, " of the part ");
        kt_escape_string(html, part->label, KT_LABEL_SIZE);
    }
}

static void print_contrast(kt_text *html, const kt_view *view, const kt_role *role) {
    const kt_role *other = &view->roles[role->most_alike - 1];
    kt_print(html, "<li>%s like cluster %zu",
             view->role_count < view->cut.count ? "Of those shown, most" : "Most", other->cluster);
    kt_trait trait = kt_telling_trait(&view->traits, &role->profile, &other->profile);
    if (trait == KT_TRAITS) {
        print_widest_gap(html, view, role, other);
    } else {
        double own = role->profile.of[trait].median, others = other->profile.of[trait].median;
        kt_print(html, ", but with %s (median %s against %s)",
                 contrast_in(trait, view->record->directed, own > others), kt_rounded(own).text,
                 kt_rounded(others).text);
    }
    kt_text_string(html, ".");
}

void kt_print_role_sentences(kt_text *html, const kt_view *view, const kt_role *role) {
    if (!view->record->directed) {
        print_edges(html, view, role, &HAVING);
    } else if (is_balanced(view, role)) {
        print_edges(html, view, role, &EXCHANGING);
    } else {
        print_edges(html, view, role, &SENDING);
        if (view->in_degrees)
            print_edges(html, view, role, &RECEIVING);
    }
    if (view->links) {
        print_neighbors(html, view, role);
        print_depth(html, view, role);
    }
    if (view->cluster_stability)
        print_stability(html, view->cluster_stability[role->cluster - 1]);
    if (role->most_alike != KT_NO_CLUSTER)
        print_contrast(html, view, role);
}

static void print_terms_of_wiring(kt_text *html, const kt_surroundings *s) {
    kt_text_string(html, " A <i>leaf</i> has one neighbour, in either direction");
    if (s->has_hubs)
        kt_print(html, ", and a <i>hub</i> here has %s or more.", kt_count(s->hub_degree).text);
    else
        kt_text_string(html,
                       "; no node here has so many more than the others as to be a <i>hub</i>.");
    kt_text_string(html, " A neighbour counts once for each member that it is joined to.");
    if (has_cores(s))
        kt_text_string(html,
                       " A node has <i>core number</i> k if it lies in a group where each has k "
                       "neighbours within the group, and in none where each has more.");
    else
        kt_text_string(html,
                       " <i>Layers</i> count the rounds in which the least connected nodes are "
                       "peeled off, from the rim inwards.");
}

void kt_print_role_terms(kt_text *html, const kt_view *view) {
    kt_text_string(html, "A heading, and the word <i>typically</i>, go by the median member. "
                         "Edges are counted whatever their weights.");
    if (view->record->directed)
        kt_text_string(
            html,
            " A <i>sink</i> sends no edges, and a <i>source</i> receives none. "
            "<i>Senders</i> typically send at least twice what they receive, <i>receivers</i> "
            "the reverse, and <i>relays</i> lie between.");
    if (view->links)
        print_terms_of_wiring(html, &view->surroundings);
    if (!view->cluster_stability)
        kt_print_hint(
            html,
            " How stable the clusters are was not measured; `kt-run --stability 20` does that.");
}
