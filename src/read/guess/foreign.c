#include "read/guess/foreign.h"

#include "base/ascii.h"
#include "base/number_parse.h"
#include "read/text/words.h"

#define BYTES(literal)                                                                             \
    { literal, KT_LENGTH_OF(literal) }

enum {
    LINES_CHECKED = 1000,
    LONGEST_SERVER_MESSAGE = 200
};

static const char BY_GEPHI[] = "open it in Gephi, and export it as GraphML";
static const char BY_CYTOSCAPE[] = "open it in Cytoscape, and export the network as GraphML or SIF";
static const char AS_CSV[] = "read it in R or Python, and save its edges as CSV";
static const char FETCH_AGAIN[] = "check its address, and download it again";

static const struct {
    kt_span magic;
    kt_foreign kind;
} BINARIES[] = {
    {BYTES("\x93NUMPY"),
     {"a NumPy array (.npy)",
      "save it with numpy.savetxt, or as a sparse matrix with scipy.sparse.save_npz"}},
    {BYTES("MATLAB "),
     {"a MATLAB file", "read it with scipy.io.loadmat, and save its matrix with scipy.io.mmwrite"}},
    {BYTES("\x89HDF\r\n"),
     {"HDF5, such as an .h5ad file", "save its graph with scipy.sparse.save_npz"}},
    {BYTES("X\n\0\0\0"),
     {"an R object (.rds)", "load it with readRDS, and save it with write.csv or Matrix::writeMM"}},
    {BYTES("RDX2\n"),
     {"an R workspace (.RData)", "load it, and save the graph with write.csv or Matrix::writeMM"}},
    {BYTES("RDX3\n"),
     {"an R workspace (.RData)", "load it, and save the graph with write.csv or Matrix::writeMM"}},
    {BYTES("\x80\x02"), {"a Python pickle", AS_CSV}},
    {BYTES("\x80\x03"), {"a Python pickle", AS_CSV}},
    {BYTES("\x80\x04"), {"a Python pickle", AS_CSV}},
    {BYTES("\x80\x05"), {"a Python pickle", AS_CSV}},
    {BYTES("PAR1\x15"), {"Parquet", AS_CSV}},
    {BYTES("ARROW1\0"), {"Arrow or Feather", AS_CSV}},
    {BYTES("SQLite format 3\0"),
     {"an SQLite database", "save the table of edges with sqlite3 -csv -header"}},
    {BYTES("\xe2\x9b\xbe gt"),
     {"graph-tool's binary format", "load it there, and save it as GraphML"}},
    {BYTES("\xd0\xcf\x11\xe0"), {"an old Excel workbook or other office file", "save it as CSV"}},
    {BYTES("%PDF-"), {"a PDF document", "look for the data that goes with it"}},
    {BYTES("7z\xbc\xaf"), {"a 7z archive, which kt cannot unpack", "unpack it with 7z x"}},
    {BYTES("Rar!\x1a"), {"a RAR archive, which kt cannot unpack", "unpack it with unrar x"}},
    {BYTES("\x04\x22\x4d\x18"),
     {"compressed with LZ4, which kt cannot unpack", "unpack it with lz4 -d"}},
    {BYTES("LZIP\x01"), {"compressed with lzip, which kt cannot unpack", "unpack it with lzip -d"}},
    {BYTES("\x5d\0\0"), {"compressed with LZMA, which kt cannot unpack", "unpack it with xz -d"}},
    {BYTES("\x1f\x9d"),
     {"compressed with compress (.Z), which kt cannot unpack", "unpack it with gzip -d"}},
    {BYTES("PK\7\10"), {"a part of a split zip archive", "join the parts with zip -s 0"}},
};

const kt_foreign *kt_foreign_binary(kt_span head) {
    for (size_t i = 0; i < KT_COUNT_OF(BINARIES); i++)
        if (kt_starts_with_bytes(head, BINARIES[i].magic.text, BINARIES[i].magic.length))
            return &BINARIES[i].kind;
    return NULL;
}

/* All that a server sends in place of a file, such as "404: Not Found". */
static bool is_server_message(kt_span head) {
    static const char *const causes[] = {"not found",           "forbidden",
                                         "unauthorized",        "access denied",
                                         "too many requests",   "bad gateway",
                                         "invalid request",     "bad request",
                                         "service unavailable", "internal server error",
                                         "moved permanently"};
    kt_span rest = head, line = kt_take_content_line(&rest, "");
    KT_TRY(head.length <= LONGEST_SERVER_MESSAGE && !kt_take_content_line(&rest, "").length);
    while (kt_starts_with_any(line, "0123456789: "))
        line = kt_after(line, 1);
    for (size_t i = 0; i < KT_COUNT_OF(causes); i++)
        if (kt_begins_with(line, causes[i]))
            return true;
    return false;
}

static bool is_dot(kt_span head) {
    kt_span line = kt_take_content_line(&head, "#/*");
    bool has_keyword = kt_begins_with(line, "digraph") || kt_begins_with(line, "graph") ||
                       kt_begins_with(line, "strict");
    return has_keyword &&
           (kt_contains(line, "{") || KT_STARTS_WITH(kt_first_content_line(head), "{"));
}

static bool is_json(kt_span head) {
    kt_span line = kt_first_content_line(head);
    KT_TRY(kt_starts_with_any(line, "{["));
    kt_span inside = kt_trimmed(kt_after(line, 1));
    return !inside.length || kt_starts_with_any(inside, line.text[0] == '{' ? "\"" : "{[");
}

/* Its third line starts with the type of the matrix, such as rua, and its fourth with a format of
 * Fortran. */
static bool is_harwell_boeing(kt_span head) {
    kt_span lines[4] = {{0}}, type;
    for (size_t i = 0; i < KT_COUNT_OF(lines); i++)
        KT_TRY(kt_take_line(&head, &lines[i]));
    return kt_split_words(lines[2], &type, 1) >= 4 && type.length == 3 &&
           kt_starts_with_any(type, "rcipqRCIPQ") && KT_STARTS_WITH(lines[3], "(");
}

/* Nodes that are numbered in order, a line "#", and then edges. */
static bool is_trivial_graph_format(kt_span head) {
    kt_span line, word;
    int64_t first = 0, number;
    for (int64_t count = 0; kt_take_line(&head, &line); count++) {
        if (kt_span_equal(line, kt_span_of("#")))
            return count > 1 && first <= 1 &&
                   kt_split_words(kt_take_content_line(&head, ""), &word, 1) >= 2 &&
                   kt_parse_integer(word.text, word.length, &number) && number < first + count;
        kt_span label = line;
        KT_TRY(kt_take_word(&label, &word) && kt_parse_integer(word.text, word.length, &number));
        first = count ? first : number;
        KT_TRY(first >= 0 && first <= 1 && number == first + count);
        KT_TRY(!kt_take_word(&label, &word) || !kt_is_digit(word.text[0]) ||
               (kt_parse_integer(word.text, word.length, &number) && number == first + count));
    }
    return false;
}

/* A node and its degree, and then that many lines of a neighbour and its attributes. */
static bool is_multiline_adjacency_list(kt_span head) {
    size_t neighbors = 0;
    int64_t left = 0;
    for (size_t i = 0; i < LINES_CHECKED; i++) {
        kt_span line = kt_take_content_line(&head, "#"), words[2];
        if (!line.length || (!head.length && neighbors))
            break;
        if (left) {
            KT_TRY(kt_contains(line, "{"));
            left--;
            neighbors++;
            continue;
        }
        const char *space = memrchr(line.text, ' ', line.length);
        KT_TRY(space && kt_split_words(kt_between(space, line.text + line.length), words, 1));
        KT_TRY(kt_parse_integer(words[0].text, words[0].length, &left) && left >= 0);
    }
    return neighbors > 0;
}

/* Its second line is a rule, such as |:--|--:|. */
static bool is_markdown_table(kt_span head) {
    kt_span header = kt_take_content_line(&head, ""), rule = kt_take_content_line(&head, "");
    KT_TRY(kt_contains(header, "|") && kt_contains(rule, "|") && kt_contains(rule, "--"));
    while (kt_starts_with_any(rule, "|:-+ "))
        rule = kt_after(rule, 1);
    return !rule.length;
}

/* Any one of its three tests is enough. */
typedef struct {
    kt_foreign kind;
    const char *start;   /* of the first line that is no comment, in either case */
    const char *endings; /* of the file's name */
    bool (*matches)(kt_span head);
} text_format;

static const text_format TEXTS[] = {
    {{"a server's message, as a failed download leaves", FETCH_AGAIN},
     .matches = is_server_message},
    {{"a Git LFS pointer, without its data", "fetch the data with git lfs pull"},
     .start = "version https://git-lfs"},
    {{"a git-annex pointer, without its data", "fetch the data with git annex get"},
     .start = "/annex/objects/"},
    {{"GDF, the format of GUESS", BY_GEPHI}, .start = "nodedef>"},
    {{"NetDraw's VNA", BY_GEPHI}, .start = "*node data"},
    {{"NetDraw's VNA", BY_GEPHI}, .start = "*tie data"},
    {{"Tulip's TLP", BY_GEPHI}, .start = "(tlp"},
    {{"LEDA's format", "convert it with networkx's read_leda and write_graphml"},
     .start = "LEDA.GRAPH"},
    {{"graph6 or sparse6",
      "convert it with networkx's read_graph6 or read_sparse6, and write_edgelist"},
     .start = ">>graph6<<",
     .endings = "g6 s6 d6 graph6 sparse6"},
    {{"an OBO ontology", "convert it with obonet and networkx's write_edgelist"},
     .start = "format-version:"},
    {{"Turtle, a form of RDF", "convert it to N-Triples, as with rapper"}, .start = "@prefix "},
    {{"a TNTP road network", "remove the lines above its header and the ~ that starts that"},
     .start = "<NUMBER OF ZONES>"},
    {{"a file of gene sets (GMT)",
      "remove the descriptions with cut -f 1,3-, and read it in the format adjlist"},
     .endings = "gmt"},
    {{"a Newick tree", "read it with R's ape, and save the tree's edge matrix with write.csv"},
     .endings = "nwk newick"},
    {{"a table in Markdown", "save it as CSV"}, .matches = is_markdown_table},
    {{"Graphviz DOT", "convert it with gv2gml"}, .matches = is_dot},
    {{"JSON", "convert it with networkx's node_link_graph or cytoscape_graph, and write_graphml"},
     .matches = is_json},
    {{"a Rutherford-Boeing or Harwell-Boeing matrix",
      "download it as Matrix Market, or convert it with R's Matrix::readHB and writeMM"},
     .matches = is_harwell_boeing},
    {{"the Trivial Graph Format (TGF)",
      "keep only the lines below the #, or open it in yEd and save it as GraphML"},
     .endings = "tgf",
     .matches = is_trivial_graph_format},
    {{"networkx's multiline adjacency list",
      "convert it with read_multiline_adjlist and write_edgelist"},
     .matches = is_multiline_adjacency_list},
};

/* By the start of an element, which ignores case. */
static const struct {
    const char *tag;
    kt_foreign kind;
} MARKUPS[] = {
    {"<!doctype html", {"a web page, as a failed download leaves", FETCH_AGAIN}},
    {"<html", {"a web page, as a failed download leaves", FETCH_AGAIN}},
    {"<error>", {"a server's message, as a failed download leaves", FETCH_AGAIN}},
    {"<gexf", {"GEXF", BY_GEPHI}},
    {"<graph ", {"XGMML", BY_CYTOSCAPE}},
    {"<pathway", {"KEGG's KGML or WikiPathways' GPML", BY_CYTOSCAPE}},
    {"<sbml", {"SBML", BY_CYTOSCAPE}},
    {"<entryset", {"PSI-MI XML", "download it as MITAB"}},
    {"<rdf:rdf", {"RDF, such as BioPAX", BY_CYTOSCAPE}},
    {"<?xml", {"XML other than GraphML", "convert it to GraphML"}},
};

/* Only the declaration, comments and a document type may stand before the first element. */
static const kt_foreign *markup_kind(kt_span text) {
    const kt_foreign *kind = NULL;
    for (size_t tags = 0; tags < LINES_CHECKED && KT_STARTS_WITH(text, "<"); tags++) {
        for (size_t i = 0; i < KT_COUNT_OF(MARKUPS); i++)
            if (kt_begins_with(text, MARKUPS[i].tag))
                kind = &MARKUPS[i].kind;
        const char *next = memchr(text.text + 1, '<', text.length - 1);
        if (!next || !kt_starts_with_any(kt_after(text, 1), "?!"))
            break;
        text = kt_between(next, text.text + text.length);
    }
    return kind;
}

const kt_foreign *kt_foreign_text(kt_span head, const char *file_name) {
    kt_span first = kt_first_content_line(head);
    for (const text_format *format = TEXTS; format < TEXTS + KT_COUNT_OF(TEXTS); format++) {
        if ((format->start && kt_begins_with(first, format->start)) ||
            (format->endings && kt_has_ending(file_name, format->endings)) ||
            (format->matches && format->matches(head)))
            return &format->kind;
    }
    return first.length ? markup_kind(kt_between(first.text, head.text + head.length)) : NULL;
}
