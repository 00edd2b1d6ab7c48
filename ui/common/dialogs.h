/* Asking the user for a file or an answer, without blocking. The callback does not come if the origin has gone. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

typedef struct {
    const char *title;
    const char *folder;          /* where to start; may be NULL */
    const char *save_as;         /* the name to suggest for a file to be written; NULL to choose one that exists */
    const char *kind;            /* the name of a filter, offered beside "All files"; may be NULL */
    const char *const *patterns; /* that filter's */
} FileRequest;

/* The path is absolute. Not called on Cancel. */
typedef void (*FileChosen)(GtkWidget *origin, const char *path, void *data);

/* Uses the desktop's chooser where there is one, and GTK's own elsewhere. */
void choose_file(GtkWidget *origin, const FileRequest *request, FileChosen chosen, void *data);

typedef struct {
    const char *heading, *body; /* plain text */
    /* Button labels with mnemonics, from left to right, ending with NULL. Escape gives the first, Enter the last
     * that is not destructive. */
    const char *const *answers;
    int destructive; /* the index of an answer that loses something, or 0 for none */
    bool is_list;    /* the body has an item to a line */
} Question;

typedef void (*Answered)(GtkWidget *origin, int answer, void *data);

/* `answered` may be NULL. */
void ask(GtkWidget *origin, const Question *question, Answered answered, void *data);
/* For a failure that needs more room or attention than a notice. */
void tell(GtkWidget *origin, const char *heading, const char *body);
void tell_list(GtkWidget *origin, const char *heading, const char *lines);
