/* The page of a screen: which nodes matter most, how far that is only their degree, and what each
 * one changes. Both calls do nothing unless the options have a `report_path`, and in a team they do
 * nothing but on the leader. */
#ifndef KT_REPORT_SCREEN_PAGE_H
#define KT_REPORT_SCREEN_PAGE_H

#include "screen/screening.h"

/* Before the work: fails if the page could not be written. */
bool kt_try_screen_page(const kt_screening *screening);
/* For a screening that has been run. */
bool kt_write_screen_page(const kt_screening *screening);

#endif
