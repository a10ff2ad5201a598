package org.kstem.lucene.dictionary;

/** One step of a local grammar. docs/format.md says what each does with its operands. */
public record Instruction(Op op, boolean isSilent, int a, int b, int c) {
  /** The operations, in the order of their numbers. */
  public enum Op {
    RULE,
    END,
    FOUND,
    EITHER,
    JUMP,
    LOOK,
    SET,
    WRITTEN,
    AFTER,
    LISTED,
    NUMBER,
    AMOUNT,
    SAY,
    SETTING,
    MARK,
    COPY,
    RANGE,
    TEST,
    EFFECT,
    READER
  }

  /** What {@code a} names in a LOOK. */
  public enum Look {
    AHEAD,
    NOT,
    FIRST
  }

  /** What {@code a} names in a TEST. */
  public enum Test {
    WHOLE,
    AT_NUMBER,
    NOUN_END,
    UNCLAIMED,
    LISTED_NOUN,
    LENGTH
  }

  /** What {@code a} names in an EFFECT. */
  public enum Effect {
    INDEX,
    REQUIRE,
    INDEX_NOUNS,
    REQUIRE_NOUNS,
    REPLACE,
    CLAIM,
    DROP
  }

  /** What {@code a} names in a READER. */
  public enum Reader {
    ADDRESS,
    LATIN_NAME
  }

  /** What {@code a} names in a SETTING. */
  public enum Setting {
    YEAR,
    MONTH,
    DAY,
    POINT
  }

  public boolean names(Enum<?> primitive) {
    return a == primitive.ordinal();
  }

  /** The first of two captures that share an operand. */
  public static int low(int operand) {
    return operand & 0xFF;
  }

  public static int high(int operand) {
    return operand >> Byte.SIZE;
  }

  boolean isKnown() {
    return switch (op) {
      case LOOK -> a < Look.values().length;
      case AMOUNT -> a < 2;
      case SETTING -> a < Setting.values().length;
      case TEST -> a < Test.values().length;
      case EFFECT -> a < Effect.values().length;
      case READER -> a < Reader.values().length;
      default -> true;
    };
  }
}
