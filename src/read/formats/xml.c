#include "read/formats/xml.h"

#include "base/text.h"
#include "read/text/serial.h"
#include "read/text/words.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <pthread.h>
#include <stdlib.h>

/* What libxml2 leaves of an ampersand in an attribute, unless it may also expand entities. */
#define ESCAPED_AMPERSAND "&#38;"

/* libxml2 gives each attribute as five pointers. */
enum {
    LOCAL_NAME = 0,
    VALUE = 3,
    VALUE_END,
    POINTERS_AN_ATTRIBUTE
};

struct kt_xml {
    kt_reader *reader;
    const kt_xml_handler *handler;
    xmlParserCtxt *parser;
    const xmlChar **attributes; /* of the element that starts */
    size_t attribute_count;
    kt_text unescaped;
};

size_t kt_xml_line(const kt_xml *xml) {
    return (size_t)xmlSAX2GetLineNumber(xml->parser);
}

static kt_span unescape(kt_xml *xml, kt_span value) {
    xml->unescaped.length = 0;
    while (value.length) {
        kt_text_add(&xml->unescaped, value.text, 1);
        value = kt_after(
            value, KT_STARTS_WITH(value, ESCAPED_AMPERSAND) ? KT_LENGTH_OF(ESCAPED_AMPERSAND) : 1);
    }
    return (kt_span){xml->unescaped.bytes, xml->unescaped.length};
}

kt_span kt_xml_attribute(kt_xml *xml, const char *name) {
    for (size_t i = 0; i < xml->attribute_count; i++) {
        const xmlChar **attribute = xml->attributes + i * POINTERS_AN_ATTRIBUTE;
        if (strcmp((const char *)attribute[LOCAL_NAME], name) != 0)
            continue;
        kt_span value =
            kt_between((const char *)attribute[VALUE], (const char *)attribute[VALUE_END]);
        return memchr(value.text, '&', value.length) ? unescape(xml, value) : value;
    }
    return (kt_span){0};
}

/* Once there is an error, the rest of the stretch is parsed without being looked at. */
static bool is_well(const kt_xml *xml) {
    return xml->reader->ctx->status == KT_OK;
}

static void on_start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted_count;
    kt_xml *xml = user;
    xml->attributes = attributes;
    xml->attribute_count = (size_t)attribute_count;
    if (is_well(xml))
        xml->handler->start(xml->handler->state, xml, kt_span_of((const char *)name));
}

static void on_text(void *user, const xmlChar *text, int length) {
    const kt_xml *xml = user;
    if (is_well(xml))
        xml->handler->text(xml->handler->state, (kt_span){(const char *)text, (size_t)length});
}

static void on_end(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)name, (void)prefix, (void)uri;
    kt_xml *xml = user;
    if (is_well(xml))
        xml->handler->end(xml->handler->state, xml);
}

/* It would be dropped from the text in silence. */
static void on_entity(void *user, const xmlChar *name) {
    const kt_xml *xml = user;
    kt_reader_error(xml->reader, kt_xml_line(xml),
                    "kt does not expand the entity &%s;, so write it out", (const char *)name);
}

static void ignore_message(void *user, const char *format, ...) {
    (void)user, (void)format;
}

static bool fail_in_libxml(const kt_xml *xml, bool at_end) {
    const xmlError *error = xmlCtxtGetLastError(xml->parser);
    if (error && error->code == XML_ERR_NO_MEMORY)
        return kt_fail(xml->reader->ctx, KT_ERROR_MEMORY, "out of memory in libxml2");
    const char *cause = error && error->message ? error->message : "no cause given";
    if (at_end && xml->parser->nameNr > 0) /* libxml2 calls this "extra content" */
        cause = "it ends within an element; is it cut short?";
    return kt_fail_at(xml->reader, kt_xml_line(xml), "not valid %s: %.*s", xml->handler->title,
                      (int)strcspn(cause, "\n"), cause);
}

/* XML allows nothing before its declaration. */
static kt_span without_leading_space(kt_span text) {
    while (text.length > 1 && (text.text[0] == '\n' || kt_is_blank(text.text[0])))
        text = kt_after(text, 1);
    return text;
}

static bool parse_stretches(kt_xml *xml) {
    for (bool is_first = true;; is_first = false) {
        kt_span stretch;
        KT_TRY(kt_take_stretch(xml->reader, &stretch));
        if (is_first)
            stretch = without_leading_space(stretch);
        bool at_end = !stretch.length;
        int status = xmlParseChunk(xml->parser, stretch.text, (int)stretch.length, at_end);
        KT_TRY(is_well(xml));
        /* An undeclared prefix sets the status too, but leaves the text well-formed. */
        if (!xml->parser->wellFormed || (status != XML_ERR_OK && xml->parser->disableSAX))
            return fail_in_libxml(xml, at_end);
        if (at_end)
            return true;
    }
}

bool kt_parse_xml(kt_reader *reader, const kt_xml_handler *handler) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, xmlInitParser);
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .characters = on_text,
                            .cdataBlock = on_text,
                            .reference = on_entity,
                            .warning = ignore_message,
                            .error = ignore_message};
    kt_xml xml = {.reader = reader, .handler = handler, .unescaped = {.ctx = reader->ctx}};
    xml.parser = xmlCreatePushParserCtxt(&events, &xml, NULL, 0, NULL);
    if (!xml.parser)
        return kt_fail(reader->ctx, KT_ERROR_MEMORY, "out of memory in libxml2");
    /* A text that has been decoded is UTF-8 by now, whatever it says that it was. */
    xmlCtxtUseOptions(xml.parser,
                      XML_PARSE_NONET | (reader->lines.stream->decodes ? XML_PARSE_IGNORE_ENC : 0));
    bool ok = parse_stretches(&xml);
    xmlFreeDoc(xml.parser->myDoc); /* it makes one to hold declared entities */
    xmlFreeParserCtxt(xml.parser);
    free(xml.unescaped.bytes);
    return ok;
}
