/* Parses the reader's text as XML with libxml2, as a stream of events, so that memory does not grow
 * with the text. Nothing outside the file is ever fetched. */
#ifndef KT_READ_FORMATS_XML_H
#define KT_READ_FORMATS_XML_H

#include "read/text/reader.h"

typedef struct kt_xml kt_xml;

/* Each may fail, which ends the parse. Names come without their prefixes. */
typedef struct {
    bool (*start)(void *state, kt_xml *xml, kt_span element);
    bool (*text)(void *state, kt_span text); /* in any number of parts */
    bool (*end)(void *state, kt_xml *xml);
    void *state;
    const char *title; /* of the format, for errors */
} kt_xml_handler;

bool kt_parse_xml(kt_reader *reader, const kt_xml_handler *handler);

/* Within `start`: the value of an attribute, whose text is NULL if there is none. It lasts until
 * the next call. */
kt_span kt_xml_attribute(kt_xml *xml, const char *name);
size_t kt_xml_line(const kt_xml *xml);

#endif
