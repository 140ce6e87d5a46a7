/* Scenarist caption files: lines of a time code and CEA-608 pairs in hexadecimal. */
#ifndef INPUT_CAPTIONS_SCC_H
#define INPUT_CAPTIONS_SCC_H

#include <stdbool.h>

#include "input/captions/captions.h"
#include "input/captions/list.h"

/* Whether text opens with the format's name, or with a time code and a pair. */
bool scc_recognise(const char *text);

/* Fills a list of struct timed_pair, in order, from decoded text, which it cuts up. Returns false
 * after reporting a failure. */
bool scc_read(const struct caption_request *request, char *text, struct list *pairs);

#endif
