/* The style and the scripts of this folder, as strings. mk/embed.sh defines each from the file of
 * its name. */
#ifndef KT_REPORT_PAGE_EMBEDDED_H
#define KT_REPORT_PAGE_EMBEDDED_H

extern const char KT_STYLE_CSS[];
extern const char KT_ELEMENTS_JS[], KT_TABLES_JS[], KT_MARKS_JS[], KT_SEARCH_JS[];
extern const char KT_RESULT_JS[], KT_SCREEN_JS[];

#endif
