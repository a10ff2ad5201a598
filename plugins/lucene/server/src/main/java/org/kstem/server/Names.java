package org.kstem.server;

/** What an index's settings call our components. The plain name is taken by an English stemmer. */
public final class Names {
  public static final String TOKENIZER = "kstem_korean";
  public static final String INDEX_ANALYZER = "kstem_korean";
  public static final String SEARCH_ANALYZER = "kstem_korean_search";
  public static final String PHRASE_ANALYZER = "kstem_korean_phrase";
  public static final String PREFIX_ANALYZER = "kstem_korean_prefix";
  public static final String JAMO_FILTER = "kstem_jamo";
  public static final String INITIALS_FILTER = "kstem_initials";
  public static final String KEYBOARD_FILTER = "kstem_keyboard";

  private Names() {}
}
