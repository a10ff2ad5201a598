package org.kstem.lucene.dictionary;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.kstem.lucene.DictionaryException;

/**
 * All that the engine reads: a compiled file's tables, with a user's entries over them.
 *
 * <p>The small tables are checked here. Offsets into the pools are checked where they are followed.
 */
public final class Tables {
  private static final int RECORD_HEADER = 3;

  public final String name;
  public final Parameters parameters;
  public final Grammar grammar;
  public final Lexicon lexicon;
  public final Costs costs;
  public final Costs splitCosts;
  public final ContextCosts contextCosts;
  public final Characters characters;
  public final Hanja hanja;
  public final UserNouns userNouns;
  public final UserNouns userProperNouns;
  public final UserTags userTags;
  public final Program program;
  public final char[] pool;
  public final char[] overlayPool;

  /** The file's, then the user's. */
  public final WordClass[] classes;

  /** Whether the user's words are left out. The user's LD rows stay. */
  public final boolean isPlain;

  private final int listedClasses;
  private final int[] switches;
  private final StringTable[] strings = new StringTable[Table.values().length];

  public Tables(CompiledFile file) {
    name = file.name();
    switches = Switch.readAll(file);
    List<WordClass> all = WordClass.readAll(file.buffer("classes"));
    parameters = Parameters.read(file);
    grammar = new Grammar(file, all.size());
    lexicon = new Lexicon(file, all.size());
    costs = new Costs(file, "", grammar.links);
    splitCosts = new Costs(file, "split ", grammar.links);
    contextCosts = new ContextCosts(file, switches[Switch.QUERY_CONTEXT.ordinal()] != 0);
    characters = new Characters(file);
    hanja = new Hanja(file);
    userNouns = new UserNouns(file, "user nouns", grammar);
    boolean isHelping = switches[Switch.HELPING_LISTS.ordinal()] != 0;
    userProperNouns = isHelping ? new UserNouns(file, "user proper nouns", grammar) : userNouns;
    userTags = new UserTags(file);
    listedClasses = all.size();
    isPlain = false;
    program = new Program(file);
    pool = file.chars("pool");
    overlayPool = file.chars("overlay pool");
    all.addAll(WordClass.readAll(file.buffer("overlay classes")));
    classes = all.toArray(WordClass[]::new);
    file.require(
        all.size() < Lexicon.ROW && all.stream().allMatch(grammar::fits),
        "a class names a symbol or link that the grammar lacks");
    Arrays.setAll(strings, n -> new StringTable());
    readStrings(file, file.chars("strings"));
    readStrings(file, file.chars("local grammar words"));
    readStrings(file, file.chars("overlay strings"));
  }

  Tables(Tables base, WordClass[] classes, char[] overlayPool, Map<Table, StringTable> changed) {
    this(base, classes, overlayPool, changed, base.isPlain);
  }

  private Tables(
      Tables base,
      WordClass[] classes,
      char[] overlayPool,
      Map<Table, StringTable> changed,
      boolean isPlain) {
    this.isPlain = isPlain;
    this.classes = classes;
    this.overlayPool = overlayPool;
    name = base.name;
    switches = base.switches;
    parameters = base.parameters;
    grammar = base.grammar;
    lexicon = base.lexicon;
    costs = base.costs;
    splitCosts = base.splitCosts;
    contextCosts = base.contextCosts;
    characters = base.characters;
    hanja = base.hanja;
    program = base.program;
    pool = base.pool;
    userNouns = base.userNouns;
    userProperNouns = base.userProperNouns;
    userTags = base.userTags;
    listedClasses = base.listedClasses;
    Arrays.setAll(strings, n -> changed.getOrDefault(Table.values()[n], base.strings[n]));
  }

  private void readStrings(CompiledFile file, char[] records) {
    int at = 0;
    while (at < records.length) {
      int key = at + RECORD_HEADER;
      file.require(
          key <= records.length && records[at] < strings.length, "its strings cannot be read");
      int value = key + records[at + 1];
      int end = value + records[at + 2];
      file.require(end <= records.length, "its strings cannot be read");
      String text = new String(records, key, value - key);
      // A user's words are matched on units, as they may end inside a syllable.
      boolean isWord = records[at] == Table.USER_WORDS.ordinal();
      strings[records[at]].put(
          isWord ? Hangul.toUnits(text) : text, Arrays.copyOfRange(records, value, end));
      at = end;
    }
  }

  /** 0 if the switch is off; otherwise its number. */
  public int number(Switch which) {
    return switches[which.ordinal()];
  }

  public boolean isOn(Switch which) {
    return number(which) != 0;
  }

  public boolean hasUserWords() {
    return !isPlain && (classes.length > listedClasses || !strings(Table.NAMES).isEmpty());
  }

  public Tables withoutUserWords() {
    StringTable none = new StringTable();
    return new Tables(
        this, classes, overlayPool, Map.of(Table.NAMES, none, Table.USER_KEYS, none), true);
  }

  public StringTable strings(Table table) {
    return strings[table.ordinal()];
  }

  public DictionaryException damaged(String fault, Throwable cause) {
    return new DictionaryException(
        name + ": damaged: " + fault + "; make it with `kstem compile`", cause);
  }
}
