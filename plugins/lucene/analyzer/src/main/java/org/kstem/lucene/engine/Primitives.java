package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Instruction;
import org.kstem.lucene.dictionary.Instruction.Op;
import org.kstem.lucene.dictionary.Instruction.Setting;
import org.kstem.lucene.dictionary.Instruction.Test;
import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.Program;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** The instructions of local grammars that read the text, write, or test. */
final class Primitives {
  static final int LONGEST_NOUN = 12;

  private static final Table[] TABLES = Table.values();
  private static final Test[] TESTS = Test.values();

  /** Whether the last word or amount that was read may have a shorter one inside it. */
  boolean hasShorter;

  private final Tables tables;
  private final Program program;
  private final Text text;
  private final Runs runs;
  private final Chooser chooser;
  private final Amendments amendments;
  private final Amounts amounts;
  private final Trail trail;

  Primitives(Tables tables, Text text, Chooser chooser, Amendments amendments, Trail trail) {
    this.tables = tables;
    this.text = text;
    this.chooser = chooser;
    this.amendments = amendments;
    this.trail = trail;
    program = tables.program;
    runs = new Runs(tables, text);
    amounts = new Amounts(tables, text, runs);
  }

  /** Whether the path goes on. A word or an amount must end before {@code limit}. */
  boolean run(Instruction instruction, int limit) {
    return switch (instruction.op()) {
      case SET, WRITTEN -> readSet(instruction);
      case LISTED -> readListed(instruction, limit);
      case NUMBER -> readNumber(instruction);
      case AMOUNT -> readAmount(instruction, limit);
      case SAY, SETTING, COPY -> write(instruction);
      case AFTER -> isAfter(instruction);
      case RANGE -> isInRange(instruction);
      case TEST -> passes(instruction);
      default -> false;
    };
  }

  private boolean advance(Instruction instruction, int end, char[] output, int from, int to) {
    if (!instruction.isSilent()) {
      trail.write(output, from, to);
    }
    trail.at = end;
    return true;
  }

  private boolean readSet(Instruction instruction) {
    char[] seen = instruction.op() == Op.WRITTEN ? text.written : text.chars;
    int last = Math.min(trail.at + instruction.c(), text.length);
    int end = trail.at;
    while (end < last && program.isInSet(instruction.a(), seen[end])) {
      end++;
    }
    return end - trail.at >= instruction.b()
        && advance(instruction, end, text.chars, trail.at, end);
  }

  private boolean readListed(Instruction instruction, int limit) {
    StringTable words = tables.strings(TABLES[instruction.a()]);
    boolean isOwn = instruction.b() > 0;
    int node = isOwn ? words.follow(StringTable.ROOT, (char) instruction.b()) : StringTable.ROOT;
    int end = trail.at;
    char[] found = {};
    for (int at = end; at < Math.min(limit - 1, text.length) && node != StringTable.NO_NODE; at++) {
      node = words.follow(node, text.chars[at]);
      if (reaches(words.valueAt(node), instruction.c())) {
        hasShorter = end > trail.at;
        end = at + 1;
        found = words.valueAt(node);
      }
    }
    return isOwn && found.length > 0
        ? advance(instruction, end, found, 0, found.length)
        : end > trail.at && advance(instruction, end, text.chars, trail.at, end);
  }

  private static boolean reaches(char[] value, int level) {
    return value != null && (level == 0 || value.length > 0 && value[0] >= level);
  }

  private boolean readNumber(Instruction instruction) {
    if (text.scripts[trail.at] != Script.DIGIT) {
      return false;
    }
    Token number = runs.joined(trail.at, runs.endOfNumber(trail.at), Kind.NUMBER);
    return advance(instruction, number.end, number.chars, 0, number.length);
  }

  private boolean readAmount(Instruction instruction, int limit) {
    boolean isSpelled = instruction.a() != 0;
    if (!isSpelled && text.scripts[trail.at] != Script.DIGIT) {
      return false;
    }
    int end = amounts.read(trail.at, limit, isSpelled);
    if (end == trail.at) {
      return false;
    }
    char[] digits = Long.toString(amounts.amount()).toCharArray();
    hasShorter = true;
    return advance(instruction, end, digits, 0, digits.length);
  }

  private boolean write(Instruction instruction) {
    int a = instruction.a();
    if (instruction.op() == Op.SAY) {
      return advance(instruction, trail.at, program.pool, a + 1, a + 1 + program.pool[a]);
    }
    char[] output = instruction.op() == Op.COPY ? trail.captured(a) : setting(instruction);
    return output == null || advance(instruction, trail.at, output, 0, output.length);
  }

  private char[] setting(Instruction instruction) {
    return instruction.names(Setting.POINT)
        ? new char[] {(char) tables.parameters.point()}
        : tables.strings(Table.DATE_COUNTERS).get((char) ('0' + instruction.a()));
  }

  private boolean isAfter(Instruction instruction) {
    int at = trail.at - instruction.b();
    return at >= 0 && program.isInSet(instruction.a(), text.chars[at]);
  }

  private boolean isInRange(Instruction instruction) {
    int less = Instruction.high(instruction.a());
    long value =
        trail.valueOf(Instruction.low(instruction.a()))
            - (less == Program.NO_CAPTURE ? 0 : trail.valueOf(less));
    return isBetween(value, instruction);
  }

  private static boolean isBetween(long value, Instruction instruction) {
    return value >= instruction.b() && value <= instruction.c();
  }

  private boolean passes(Instruction instruction) {
    return switch (TESTS[instruction.a()]) {
      case WHOLE -> !amendments.isStraddled(trail.at);
      case AT_NUMBER -> amendments.first().is(Kind.NUMBER);
      case NOUN_END -> amendments.endsNoun(trail.at);
      case UNCLAIMED -> trail.at >= amendments.claimed[instruction.b()];
      case LISTED_NOUN -> isListedNoun(instruction.b());
      case LENGTH -> isBetween(trail.at - amendments.first().start, instruction);
    };
  }

  private boolean isListedNoun(int captures) {
    int slot = Lexicon.ROOT;
    int length = 0;
    for (int n = 1; n <= program.pool[captures]; n++) {
      char[] part = trail.captured(program.pool[captures + n] % Program.CAPTURES);
      slot = tables.lexicon.followSyllables(slot, part, 0, part.length);
      length += part.length;
    }
    return length > 0 && length <= LONGEST_NOUN && chooser.listedNoun(slot) != Chooser.NO_ENTRY;
  }
}
