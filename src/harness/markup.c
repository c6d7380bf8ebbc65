#include "harness/markup.h"

#include "io/text/format.h"

#include <stdbool.h>
#include <string.h>

void markup_shell_word(FILE *stream, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/";
    if (*word && word[strspn(word, plain)] == '\0') {
        fputs(word, stream);
        return;
    }
    fputc('\'', stream);
    while (*word) {
        const int length = format_character_length(word);
        if (*word == '\'') {
            fputs("'\\''", stream);
        } else if (length == 0) {
            fprintf(stream, "'$'\\%03o''", (unsigned char)*word);
        } else {
            fprintf(stream, "%.*s", length, word);
        }
        word += length > 0 ? length : 1;
    }
    fputc('\'', stream);
}

/* pdfLaTeX has no Greek letters in text, nor these signs. Each is followed by its formula. */
static const char latex_formulas[] =
    " α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota κ\\kappa "
    "λ\\lambda μ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho ς\\varsigma σ\\sigma τ\\tau υ\\upsilon φ\\varphi "
    "χ\\chi ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon "
    "Φ\\Phi Ψ\\Psi Ω\\Omega ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ⁰^0 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 "
    "⁻^- −- ≤\\le ≥\\ge ≈\\approx ≠\\ne ∞\\infty √\\surd ∇\\nabla ∂\\partial ";

/* Whether the character of that length is among those, and has been written. */
static bool write_formula(FILE *stream, const char *formulas, const char *character, int length) {
    for (const char *at = formulas; length > 1 && (at = strchr(at, ' ')); at++) {
        if (strncmp(at + 1, character, (size_t)length) == 0) {
            const char *formula = at + 1 + length;
            fprintf(stream, "${%.*s}$", (int)strcspn(formula, " "), formula);
            return true;
        }
    }
    return false;
}

/* `escape` writes each character that is in `special`. */
static void write_text(FILE *stream, const char *text, const char *special,
                       void (*escape)(FILE *stream, const char *at), const char *formulas) {
    while (*text) {
        const int length = format_character_length(text);
        if (length == 0) {
            fputc('?', stream);
        } else if (strchr(special, *text)) {
            escape(stream, text);
        } else if (!write_formula(stream, formulas, text, length)) {
            fprintf(stream, "%.*s", length, text);
        }
        text += length > 0 ? length : 1;
    }
}

static void escape_latex(FILE *stream, const char *at) {
    static const char named[] = "\\^~<>|`";
    static const char *const names[] = {"backslash", "asciicircum", "asciitilde", "less",
                                        "greater",   "bar",         "asciigrave"};
    const char *found = strchr(named, *at);
    if (found) {
        fprintf(stream, "\\text%s{}", names[found - named]);
    } else if (*at == '-') {
        /* Two hyphens would join into a dash. */
        fputs(at[1] == '-' ? "-{}" : "-", stream);
    } else {
        /* At the start of a row, [ and * would be taken as arguments of the \\ before it. */
        fprintf(stream, strchr("[]*", *at) ? "{%c}" : "\\%c", *at);
    }
}

void markup_latex(FILE *stream, const char *text) {
    write_text(stream, text, "\\^~<>|`-[]*#$%&_{}", escape_latex, latex_formulas);
}

static void escape_markdown(FILE *stream, const char *at) {
    fprintf(stream, "\\%c", *at);
}

void markup_markdown(FILE *stream, const char *text) {
    write_text(stream, text, "\\`*_[]<>|&~$", escape_markdown, "");
}
