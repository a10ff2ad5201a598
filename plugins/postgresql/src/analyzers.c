/* The dictionaries and analyzers of one server process, each opened on first use. */
#include "extension.h"

#include "mb/pg_wchar.h"
#include "storage/fd.h"
#include "utils/jsonb.h"
#include "utils/memutils.h"

PG_MODULE_MAGIC;

#define NAME_LENGTH 16
#define KEPT_ANALYZERS 8

typedef struct Dictionary {
    char name[NAME_LENGTH + 1];
    kstem_dictionary *opened;
    struct Dictionary *next;
} Dictionary;

typedef struct {
    text *default_dictionary;
    Jsonb *settings;
    kstem_analyzer *analyzer;
    kstem_tokenizer *tokenizer;
    uint64 last_use;
} Analyzer;

static Dictionary *dictionaries;
static Analyzer analyzers[KEPT_ANALYZERS];
static uint64 uses;

void report_library_error(const kstem_error *error) {
    int code = error->status == KSTEM_NO_MEMORY ? ERRCODE_OUT_OF_MEMORY
               : error->status == KSTEM_INVALID ? ERRCODE_INVALID_PARAMETER_VALUE
                                                : ERRCODE_CONFIG_FILE_ERROR;
    ereport(ERROR, errcode(code), errmsg("kstem: %s", error->message));
}

static void require_utf8(void) {
    if (GetDatabaseEncoding() != PG_UTF8)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("kstem needs a database in UTF8, and this one is in %s", GetDatabaseEncodingName()),
                errhint("Restore a dump into a database made with ENCODING 'UTF8'. Clients may keep their encoding."));
}

static char *installed_path(const char *name, const char *suffix) {
    char share[MAXPGPATH];
    get_share_path(my_exec_path, share);
    return psprintf("%s/kstem/%s%s", share, name, suffix);
}

static kstem_dictionary *dictionary_named(const char *name) {
    for (Dictionary *each = dictionaries; each; each = each->next)
        if (strcmp(each->name, name) == 0) return each->opened;

    /* Any role may give a name, so it must never lead out of the folder. */
    if (strlen(name) != NAME_LENGTH || strspn(name, "0123456789abcdef") != NAME_LENGTH)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("kstem: a dictionary is named by %d hexadecimal digits, not \"%s\"", NAME_LENGTH, name),
                errhint("SELECT kstem_newest_dictionary() gives the name of the last one installed."));

    char *path = installed_path(name, ".kstem");
    Dictionary *added = MemoryContextAllocZero(TopMemoryContext, sizeof *added);
    kstem_error error;
    if (kstem_open_file(path, &added->opened, &error)) {
        pfree(added);
        ereport(ERROR, errcode(error.status == KSTEM_UNREADABLE ? ERRCODE_UNDEFINED_FILE : ERRCODE_CONFIG_FILE_ERROR),
                errmsg("kstem cannot open the dictionary %s", name), errdetail("%s", error.message),
                errhint("Copy the file from the server that this database came from, or install that release of kstem "
                        "and then this one."));
    }
    strlcpy(added->name, name, sizeof added->name);
    added->next = dictionaries;
    dictionaries = added;
    return added->opened;
}

/* An array is the lines of a list, and an array inside it the cells of a line. */
static void append_value(StringInfo text, const JsonbValue *value, const char *name, const char *separators) {
    if (value->type == jbvString) appendBinaryStringInfo(text, value->val.string.val, value->val.string.len);
    else if (value->type == jbvBool) appendStringInfoString(text, value->val.boolean ? "true" : "false");
    else if (value->type == jbvNumeric)
        appendStringInfoString(text,
                               DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(value->val.numeric))));
    else if (value->type == jbvBinary && JsonContainerIsArray(value->val.binary.data) && *separators) {
        for (uint32 n = 0; n < JsonContainerSize(value->val.binary.data); n++) {
            if (n) appendStringInfoChar(text, *separators);
            append_value(text, getIthJsonbValueFromContainer(value->val.binary.data, n), name, separators + 1);
        }
    } else if (value->type != jbvNull)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("kstem: the setting %s must be a string, a number, true, false or an array of lines", name));
}

static kstem_analyzer *new_analyzer(const char *dictionary, Jsonb *settings) {
    if (!JB_ROOT_IS_OBJECT(settings))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("kstem: settings must be a JSON object"));

    kstem_option *options = palloc(sizeof *options * JB_ROOT_COUNT(settings));
    size_t count = 0;
    JsonbIterator *iterator = JsonbIteratorInit(&settings->root);
    JsonbValue key, value;
    JsonbIteratorNext(&iterator, &key, false);
    while (JsonbIteratorNext(&iterator, &key, true) == WJB_KEY) {
        JsonbIteratorNext(&iterator, &value, true);
        if (value.type == jbvNull) continue; /* as an aggregate over no rows gives */
        char *name = pnstrdup(key.val.string.val, key.val.string.len);
        StringInfo text = makeStringInfo();
        append_value(text, &value, name, "\n\t");
        if (strcmp(name, "dictionary") == 0) dictionary = text->data;
        else options[count++] = (kstem_option){name, text->data, text->len};
    }

    kstem_analyzer *analyzer;
    kstem_error error;
    if (kstem_new_analyzer(dictionary_named(dictionary), options, count, &analyzer, &error))
        report_library_error(&error);
    return analyzer;
}

static bool is_equal(const void *kept, const void *given) {
    return VARSIZE(kept) == VARSIZE(given) && memcmp(kept, given, VARSIZE(kept)) == 0;
}

static void *lasting_copy(const void *value) {
    return memcpy(MemoryContextAlloc(TopMemoryContext, VARSIZE(value)), value, VARSIZE(value));
}

static void forget(Analyzer *kept) {
    kstem_free_tokenizer(kept->tokenizer);
    kstem_free_analyzer(kept->analyzer);
    if (kept->default_dictionary) pfree(kept->default_dictionary);
    if (kept->settings) pfree(kept->settings);
    *kept = (Analyzer){0};
}

kstem_tokenizer *tokenizer_of_call(FunctionCallInfo fcinfo) {
    text *dictionary = PG_GETARG_TEXT_P(0);
    Jsonb *settings = PG_GETARG_JSONB_P(1);
    Analyzer *oldest = analyzers;
    for (Analyzer *each = analyzers; each < analyzers + KEPT_ANALYZERS; each++) {
        if (each->tokenizer && is_equal(each->default_dictionary, dictionary) && is_equal(each->settings, settings)) {
            each->last_use = ++uses;
            return each->tokenizer;
        }
        if (each->last_use < oldest->last_use) oldest = each;
    }

    /* Each part is stored as it is made, so what an error leaves is freed when the place is next taken. */
    require_utf8();
    forget(oldest);
    oldest->default_dictionary = lasting_copy(dictionary);
    oldest->settings = lasting_copy(settings);
    oldest->analyzer = new_analyzer(text_to_cstring(dictionary), settings);
    if (*kstem_warning(oldest->analyzer)) ereport(WARNING, errmsg("kstem: %s", kstem_warning(oldest->analyzer)));
    kstem_error error;
    if (kstem_new_tokenizer(oldest->analyzer, &oldest->tokenizer, &error)) report_library_error(&error);
    oldest->last_use = ++uses;
    return oldest->tokenizer;
}

PG_FUNCTION_INFO_V1(pg_kstem_newest_dictionary);
Datum pg_kstem_newest_dictionary(PG_FUNCTION_ARGS) {
    require_utf8();
    char *path = installed_path("newest", ""), name[NAME_LENGTH + 1];
    FILE *file = AllocateFile(path, "r");
    if (!file || !fgets(name, sizeof name, file))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FILE), errmsg("kstem cannot read \"%s\"", path),
                errhint("Install kstem on this server again."));
    FreeFile(file);
    dictionary_named(name);
    PG_RETURN_TEXT_P(cstring_to_text(name));
}
