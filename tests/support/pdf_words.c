#include "support/pdf_words.h"

#include "media/paper.h"

#include <math.h>

static char *words_with_boxes(const char *path)
{
    char *boxes = NULL;
    const char *command[] = {"pdftotext", "-bbox", path, "-", NULL};
    if (!g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &boxes, NULL, NULL, NULL)) {
        print_message("skipped: pdftotext is not installed\n");
        skip();
    }
    return boxes;
}

static double attribute(const char *element, const char *name)
{
    return g_ascii_strtod(strstr(element, name) + strlen(name) + strlen("=\""), NULL);
}

const char *pdf_place_of(Rig *rig, const char *name, const char *word)
{
    g_autofree char *boxes = words_with_boxes(rig_path(rig, name));
    g_autofree char *wanted = g_markup_printf_escaped(">%s</word>", word);
    g_auto(GStrv) elements = g_strsplit(boxes, "\n", -1);
    int page = 0;
    for (char **element = elements; *element; element++) {
        page += strstr(*element, "<page ") != NULL;
        if (!strstr(*element, wanted))
            continue;
        double middle = (attribute(*element, "yMin") + attribute(*element, "yMax")) / 2;
        g_autofree char *place =
            g_strdup_printf("%d:%d:%ld", page, (int)(middle * 6 / POINTS_PER_INCH) + 1,
                            lround((attribute(*element, "xMin") - SHEET_MARGIN) / SHEET_COLUMN) + 1);
        return g_string_chunk_insert(rig->strings, place);
    }
    return "nowhere";
}
