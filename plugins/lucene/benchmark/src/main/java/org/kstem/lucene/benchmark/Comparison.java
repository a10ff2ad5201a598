package org.kstem.lucene.benchmark;

import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.lucene.analysis.Tokenizer;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs {@link Tokenizing} in this JVM on the corpus that is named, and prints each tokenizer beside
 * Nori.
 */
public final class Comparison {
  private static final int WARM_UPS = 3;
  private static final int PASSES = 5;
  private static final double MEGABYTE = 1e6;
  private static final double NANOSECONDS = 1e9;

  private Comparison() {}

  public static void main(String[] arguments) throws IOException, RunnerException {
    List<String> lines = Files.readAllLines(Path.of(arguments[0]));
    System.out.println(
        "Memory in MB, on and off the heap: loaded, and after " + wordsIn(lines) + " words");
    printMemory("nori", lines);
    printMemory("index", lines);
    printSpeeds(arguments[0]);
  }

  private static long wordsIn(List<String> lines) {
    return lines.stream().mapToLong(line -> line.split(" ").length).sum();
  }

  private static double megabytesUsed() {
    ManagementFactory.getMemoryMXBean().gc();
    long buffers =
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .mapToLong(BufferPoolMXBean::getMemoryUsed)
            .sum();
    return (ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() + buffers)
        / MEGABYTE;
  }

  private static void printMemory(String name, List<String> lines) throws IOException {
    double before = megabytesUsed();
    Tokenizer tokenizer = Tokenizing.create(name);
    double loaded = megabytesUsed() - before;
    Tokenizing.read(tokenizer, lines);
    System.out.printf(Locale.ROOT, "%-16s %6.1f %6.1f%n", name, loaded, megabytesUsed() - before);
    Reference.reachabilityFence(tokenizer);
  }

  private static void printSpeeds(String corpus) throws IOException, RunnerException {
    long words = wordsIn(Files.readAllLines(Path.of(corpus)));
    OptionsBuilder options = new OptionsBuilder();
    options.include(Tokenizing.class.getName()).param("corpus", corpus).forks(0);
    options.warmupIterations(WARM_UPS).measurementIterations(PASSES).addProfiler(GCProfiler.class);
    options.verbosity(VerboseMode.SILENT).shouldFailOnError(true);
    System.out.println(words + " words: words a CPU second, times Nori, bytes allocated a word");
    double nori = 0;
    for (RunResult run : new Runner(options.build()).run()) {
      String name = run.getParams().getParam("tokenizer");
      double speed = words * NANOSECONDS / median(run, "cpuNanoseconds");
      nori = "nori".equals(name) ? speed : nori;
      System.out.printf(
          Locale.ROOT,
          "%-16s %10.0f %6.2f %6.0f%n",
          name,
          speed,
          speed / nori,
          median(run, "gc.alloc.rate.norm") / words);
    }
  }

  private static double median(RunResult run, String measure) {
    List<Double> scores = new ArrayList<>();
    for (IterationResult pass : run.getAggregatedResult().getIterationResults()) {
      scores.add(pass.getSecondaryResults().get(measure).getScore());
    }
    scores.sort(null);
    return scores.get(scores.size() / 2);
  }
}
