package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.List;
import org.kstem.lucene.dictionary.Instruction;
import org.kstem.lucene.dictionary.Instruction.Effect;
import org.kstem.lucene.dictionary.Instruction.Look;
import org.kstem.lucene.dictionary.Instruction.Op;
import org.kstem.lucene.dictionary.Program;
import org.kstem.lucene.dictionary.Tables;

/** Runs one rule of the local grammars at one place, and finds every way in which it matches. */
final class Matcher {
  private static final int MOST_STEPS = 4096;
  private static final int MOST_EFFECTS = 64;
  private static final int DEEPEST_LOOK = 32;
  private static final int NO_LIMIT = Integer.MAX_VALUE;
  private static final int FAILED = -1;
  private static final int PATH_SIZE = 4;
  private static final Effect[] EFFECTS = Effect.values();

  /** An effect, which waits until the rule has found all its matches. */
  record Outcome(Effect effect, char[] text, int start, int end, int group) {}

  private final Instruction[] instructions;
  private final Trail trail = new Trail();
  private final Primitives primitives;
  private final List<Outcome> outcomes = new ArrayList<>();

  /** Of each path that waits its turn: its instruction, place, length of output, and limit. */
  private final int[] paths = new int[PATH_SIZE * Program.LONGEST_RULE];

  private int top;
  private int steps;

  Matcher(Tables tables, Text text, Chooser chooser, Amendments amendments) {
    instructions = tables.program.instructions;
    primitives = new Primitives(tables, text, chooser, amendments, trail);
  }

  /** The list is good until the next call. */
  List<Outcome> outcomes(int rule, int start) {
    outcomes.clear();
    trail.start(start);
    top = 0;
    steps = 0;
    search(rule + 1, 0);
    return outcomes;
  }

  /** Go down every path, depth first, until one reaches FOUND. */
  private boolean search(int first, int depth) {
    int base = top;
    int next = first;
    int limit = NO_LIMIT;
    while (depth < DEEPEST_LOOK && (limit != NO_LIMIT || steps++ < MOST_STEPS)) {
      if (instructions[next].op() == Op.FOUND) {
        top = base;
        return true;
      }
      next = step(next, limit, depth);
      limit = NO_LIMIT;
      if (next == FAILED) {
        if (top == base) {
          break;
        }
        top -= PATH_SIZE;
        next = paths[top];
        trail.at = paths[top + 1];
        trail.written = paths[top + 2];
        limit = paths[top + 3];
      }
    }
    top = base;
    return false;
  }

  /** With a limit, the instruction is tried again for a shorter reading. */
  private void postpone(int number, int at, int written, int limit) {
    paths[top++] = number;
    paths[top++] = at;
    paths[top++] = written;
    paths[top++] = limit;
  }

  /** Returns the next instruction, or {@link #FAILED}. */
  private int step(int number, int limit, int depth) {
    Instruction instruction = instructions[number];
    switch (instruction.op()) {
      case EITHER -> postpone(instruction.b(), trail.at, trail.written, NO_LIMIT);
      case MARK -> trail.mark(instruction.a());
      case EFFECT -> note(instruction);
      case JUMP -> {
        return instruction.b();
      }
      case LOOK -> {
        return look(number, depth) ? instruction.b() : FAILED;
      }
      default -> {
        return read(number, limit) ? number + 1 : FAILED;
      }
    }
    return number + 1;
  }

  private boolean look(int number, int depth) {
    int at = trail.at;
    int written = trail.written;
    boolean isFound = search(number + 1, depth + 1);
    if (!instructions[number].names(Look.FIRST)) {
      trail.at = at;
      trail.written = written;
    }
    return isFound != instructions[number].names(Look.NOT);
  }

  private boolean read(int number, int limit) {
    int at = trail.at;
    int written = trail.written;
    primitives.hasShorter = false;
    boolean goesOn = primitives.run(instructions[number], limit);
    if (primitives.hasShorter) {
      postpone(number, at, written, trail.at);
    }
    return goesOn;
  }

  private void note(Instruction instruction) {
    char[] term = trail.takeTerm();
    if (outcomes.size() < MOST_EFFECTS) {
      int start = trail.startOf(Instruction.low(instruction.b()));
      int end = trail.endOf(Instruction.high(instruction.b()));
      outcomes.add(new Outcome(EFFECTS[instruction.a()], term, start, end, instruction.c()));
    }
  }
}
