package org.kstem.lucene.dictionary;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.kstem.lucene.dictionary.Instruction.Effect;
import org.kstem.lucene.dictionary.Instruction.Op;
import org.kstem.lucene.dictionary.Instruction.Test;

/** The compiled local grammars. Jumps lead forward inside a rule, so no file can make one loop. */
public final class Program {
  public static final int LONGEST_RULE = 1024;
  public static final int FARTHEST_BACK = 4;
  public static final int CAPTURES = 8;
  public static final int GROUPS = 8;
  public static final int NO_CAPTURE = 0xFF;

  private static final String FAULT = "its local grammars cannot be read";
  private static final int SILENT = 0x100;
  private static final int WIDTH = 4;
  private static final int OPENINGS = 3;
  private static final int BEFORE_DIGIT = 1;
  private static final int ASCII = 128;
  private static final int HASHED = 1024;

  public final Instruction[] instructions;

  /** Sequences, each after its length. */
  public final char[] pool;

  /** Where each rule starts. */
  public final int[] rules;

  /** By a character's bucket, then the opening: a bit for each rule, by its number modulo 64. */
  private final long[] openings = new long[(ASCII + HASHED) * OPENINGS];

  Program(CompiledFile file) {
    char[] own = file.chars("local grammars");
    char[] numbers = own.length > 0 ? own : ofRelease02();
    file.require(numbers[0] * WIDTH < numbers.length, FAULT);
    instructions = new Instruction[numbers[0]];
    Arrays.setAll(instructions, n -> instruction(file, numbers, 1 + WIDTH * n));
    pool = Arrays.copyOfRange(numbers, 1 + WIDTH * instructions.length, numbers.length);
    rules =
        IntStream.range(0, instructions.length)
            .filter(n -> instructions[n].op() == Op.RULE)
            .toArray();
    for (int rule = 0; rule < rules.length; rule++) {
      int start = rules[rule];
      int end = rule + 1 < rules.length ? rules[rule + 1] : instructions.length;
      file.require(end - start <= LONGEST_RULE && instructions[end - 1].op() == Op.END, FAULT);
      file.require(IntStream.range(start, end).allMatch(n -> isSound(n, end)), FAULT);
      noteOpening(0, instructions[start].a(), rule);
      noteOpening(1, instructions[start].b(), rule);
      noteOpening(2, instructions[start].c(), rule);
    }
  }

  /** The rules of a file that was compiled before files held any. */
  private static char[] ofRelease02() {
    try (InputStream stream =
        Program.class.getResourceAsStream("/org/kstem/lucene/release-0.2.rules")) {
      ByteBuffer bytes = ByteBuffer.wrap(stream.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
      char[] numbers = new char[bytes.remaining() / Character.BYTES];
      bytes.asCharBuffer().get(numbers);
      return numbers;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Instruction instruction(CompiledFile file, char[] numbers, int at) {
    int code = numbers[at] & ~SILENT;
    if (code < Op.values().length) {
      Instruction instruction =
          new Instruction(
              Op.values()[code],
              code != numbers[at],
              numbers[at + 1],
              numbers[at + 2],
              numbers[at + 3]);
      if (instruction.isKnown()) {
        return instruction;
      }
    }
    throw file.needsNewerEngine("the local grammars");
  }

  private boolean isPooled(int offset) {
    return offset < pool.length && pool[offset] < pool.length - offset;
  }

  private boolean isSound(int number, int ruleEnd) {
    Instruction each = instructions[number];
    int a = each.a();
    int b = each.b();
    return switch (each.op()) {
      case RULE -> IntStream.of(a, b, each.c()).allMatch(this::isPooled);
      case EITHER, JUMP, LOOK -> number < b && b < ruleEnd;
      case SET, WRITTEN, SAY -> isPooled(a);
      case AFTER -> isPooled(a) && b <= FARTHEST_BACK;
      case LISTED -> a < Table.values().length;
      default -> hasSoundCaptures(each);
    };
  }

  private boolean hasSoundCaptures(Instruction each) {
    int a = each.a();
    int b = each.b();
    return switch (each.op()) {
      case MARK -> a < 2 * CAPTURES;
      case COPY -> a < CAPTURES;
      case RANGE -> areCaptures(Instruction.high(a) == NO_CAPTURE ? Instruction.low(a) : a);
      case TEST ->
          each.names(Test.UNCLAIMED) ? b < GROUPS : !each.names(Test.LISTED_NOUN) || isPooled(b);
      case EFFECT -> areCaptures(b) && (!each.names(Effect.CLAIM) || each.c() < GROUPS);
      default -> true;
    };
  }

  private static boolean areCaptures(int pair) {
    return Math.max(Instruction.low(pair), Instruction.high(pair)) < CAPTURES;
  }

  private static int bucket(int character) {
    return OPENINGS * (character < ASCII ? character : ASCII + character % HASHED);
  }

  private void noteOpening(int opening, int set, int rule) {
    for (int at = set + 1; at < set + pool[set]; at += 2) {
      int last = Math.min(pool[at + 1], pool[at] + ASCII + HASHED);
      for (int character = pool[at]; character <= last; character++) {
        openings[bucket(character) + opening] |= 1L << rule;
      }
    }
  }

  /** The rules that may match a text which opens with these two characters. */
  public long rulesOpening(char first, char second) {
    return openings[bucket(first)] & openings[bucket(second) + 1];
  }

  /** Those that may match if this follows an opening run of digits or Hangul, and any one space. */
  public long rulesPastRun(char character, boolean isBeforeDigit) {
    return openings[bucket(character) + 2]
        | (isBeforeDigit ? openings[bucket(BEFORE_DIGIT) + 2] : 0);
  }

  public boolean isInSet(int set, char character) {
    for (int at = set + 1; at < set + pool[set]; at += 2) {
      if (character >= pool[at] && character <= pool[at + 1]) {
        return true;
      }
    }
    return false;
  }
}
