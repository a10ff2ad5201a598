\echo Use "CREATE EXTENSION kstem" to load this file. \quit

-- The C functions take a dictionary's name and settings, and so depend on their arguments alone.
-- A dictionary is named by its fingerprint, and installing another never replaces it.

CREATE FUNCTION _kstem_tsvector(text, jsonb, text) RETURNS tsvector
    AS 'MODULE_PATHNAME', 'pg_kstem_tsvector' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;

CREATE FUNCTION _kstem_tsquery(text, jsonb, text, text) RETURNS tsquery
    AS 'MODULE_PATHNAME', 'pg_kstem_tsquery' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;

CREATE FUNCTION _kstem_headline(text, jsonb, text, tsquery, text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_kstem_headline' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;

CREATE FUNCTION _kstem_tokens(text, jsonb, text, text)
    RETURNS TABLE (term text, start_offset integer, end_offset integer, "position" integer, kind text)
    AS 'MODULE_PATHNAME', 'pg_kstem_tokens' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;

CREATE FUNCTION kstem_newest_dictionary() RETURNS text
    AS 'MODULE_PATHNAME', 'pg_kstem_newest_dictionary' LANGUAGE c STABLE PARALLEL SAFE;
COMMENT ON FUNCTION kstem_newest_dictionary IS 'the dictionary that was last installed on this server';

-- The name becomes part of a definition, which an upgrade of kstem or of the server leaves as it is.
DO $$
BEGIN
    EXECUTE pg_catalog.format(
        'CREATE FUNCTION @extschema@.kstem_dictionary() RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN %L::text',
        @extschema@.kstem_newest_dictionary());
END
$$;
COMMENT ON FUNCTION kstem_dictionary IS 'the dictionary that this database uses where settings name none';

CREATE FUNCTION kstem_tsvector(document text, settings jsonb DEFAULT '{}') RETURNS tsvector
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN _kstem_tsvector(kstem_dictionary(), settings, document);
COMMENT ON FUNCTION kstem_tsvector IS 'the terms of a document, with their positions';

CREATE FUNCTION kstem_tsquery(query text, require text DEFAULT 'all', settings jsonb DEFAULT '{}') RETURNS tsquery
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN _kstem_tsquery(kstem_dictionary(), settings, query, require);
COMMENT ON FUNCTION kstem_tsquery IS 'what a person typed, as a query: words, "a phrase", OR, -word and prefix*';

CREATE FUNCTION kstem_headline(document text, query tsquery, options text DEFAULT '', settings jsonb DEFAULT '{}')
    RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN _kstem_headline(kstem_dictionary(), settings, document, query, options);
COMMENT ON FUNCTION kstem_headline(text, tsquery, text, jsonb) IS 'an excerpt with the matches marked';

CREATE FUNCTION kstem_headline(document text, query text, options text DEFAULT '', settings jsonb DEFAULT '{}')
    RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN _kstem_headline(kstem_dictionary(), settings, document,
                           _kstem_tsquery(kstem_dictionary(), settings, query, 'all'::text), options);
COMMENT ON FUNCTION kstem_headline(text, text, text, jsonb) IS 'an excerpt with the matches of a typed query marked';

CREATE FUNCTION kstem_tokens(document text, mode text DEFAULT 'terms', settings jsonb DEFAULT '{}')
    RETURNS TABLE (term text, start_offset integer, end_offset integer, "position" integer, kind text)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    BEGIN ATOMIC
        SELECT * FROM _kstem_tokens(kstem_dictionary(), settings, document, mode);
    END;
COMMENT ON FUNCTION kstem_tokens IS 'the tokens of a text in the mode terms, index or query';

-- Settings live in a function, not in a table: a dump restores functions before any row needs them,
-- and PostgreSQL refuses to drop one that a column or an index uses.
CREATE FUNCTION kstem_define(name text, settings jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    call text := (SELECT string_agg(quote_ident(part), '.' ORDER BY place)
                  FROM unnest(parse_ident(name)) WITH ORDINALITY AS parts (part, place)) || '()';
    defined jsonb;
BEGIN
    IF name IS NULL OR settings IS NULL THEN
        RAISE 'kstem_define needs a name and settings' USING ERRCODE = 'null_value_not_allowed';
    END IF;
    PERFORM @extschema@.kstem_tsvector(''::text, settings);  -- reports a wrong option or line
    IF to_regprocedure(call) IS NULL THEN
        settings := jsonb_build_object('dictionary', @extschema@.kstem_newest_dictionary()) || settings;
        -- PL/pgSQL reads a long list once in a session, where SQL would in every statement.
        EXECUTE format('CREATE FUNCTION %s RETURNS jsonb LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS %L',
                       call, format('BEGIN RETURN %L::pg_catalog.jsonb; END', settings));
        RETURN;
    END IF;
    IF (SELECT prorettype = 'jsonb'::regtype FROM pg_proc WHERE oid = to_regprocedure(call)) THEN
        EXECUTE 'SELECT ' || call INTO defined;
    END IF;
    IF defined IS DISTINCT FROM jsonb_build_object('dictionary', defined -> 'dictionary') || settings THEN
        RAISE '% is already defined, with other settings', call USING
            ERRCODE = 'duplicate_function',
            DETAIL = 'Indexes that use it would no longer match their rows.',
            HINT = 'Define the new settings under a new name, and build the column or the index with that.';
    END IF;
END
$$;
COMMENT ON FUNCTION kstem_define IS 'freeze settings, with the newest dictionary, as a function of the given name';
