/* One flag, and the strict parsers of its value. A target keeps its default if the flag is absent.
 */
#ifndef CLI_FLAG_H
#define CLI_FLAG_H

#include "io/exit_status.h"

typedef struct flag flag;

/* Stores `text` in flag->target. A failure's message gets the flag's name put before it. */
typedef exit_status flag_parser(const flag *flag, char *text);

struct flag {
    const char *name;        /* "tol" for --tol */
    const char *placeholder; /* "EPS" in --help; NULL for a switch */
    const char *help;
    flag_parser *parse;
    void *target;
    char letter; /* 'o' for -o, or 0 */
    bool required;
    bool repeatable;
    bool hidden;             /* from --help */
    const char *alternative; /* the name of a flag that may be given in its place, or NULL */
    int64_t low;             /* the limits of flag_integer and flag_integer_list */
    int64_t high;
    const char *const *choices; /* of flag_choice; ends with NULL */
    const char *given;          /* set by command_parse */
};

enum { LIST_MAX = 256 };

typedef struct real_list {
    size_t count;
    double items[LIST_MAX];
} real_list;

typedef struct integer_list {
    size_t count;
    int64_t items[LIST_MAX];
} integer_list;

typedef struct text_list {
    size_t count;
    char *items[LIST_MAX];
} text_list;

/* The comment gives the type of the target. Reals are finite. */
flag_parser flag_switch; /* bool */
flag_parser flag_text;   /* const char *, not empty */
flag_parser flag_output; /* const char *: a file to write, which no input or other output may be */
flag_parser flag_real;   /* double */
flag_parser flag_positive;     /* double */
flag_parser flag_not_negative; /* double */
flag_parser flag_complex;      /* double[2], from RE,IM */
flag_parser flag_integer;      /* int64_t within [low, high] */
flag_parser flag_range;        /* lgf_range, from N or FIRST:LAST, within the index limits */
flag_parser flag_choice;       /* int: the position in `choices` */

/* Lists are separated by commas, and replace the default. */
flag_parser flag_real_list;     /* real_list */
flag_parser flag_positive_list; /* real_list */
flag_parser flag_integer_list;  /* integer_list, each within [low, high] */
flag_parser flag_text_list;     /* text_list; splits the argument in place */

/* text_list: adds the whole argument, for a repeatable flag. */
flag_parser flag_text_append;

#endif
