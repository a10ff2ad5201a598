package org.kstem.lucene.benchmark;

import java.io.IOException;
import java.io.StringReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.ko.KoreanTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.kstem.lucene.Dictionary;
import org.kstem.lucene.KstemTokenizer;
import org.kstem.lucene.Options;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One pass over a corpus. Each starts with an empty word cache, so that no pass helps the next. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
public class Tokenizing {
  /** Nori is its tokenizer alone, without the filters that its analyzer adds. */
  @Param({"nori", "index", "index, no cache"})
  public String tokenizer;

  /** A file with a text on each line. */
  @Param("corpus.txt")
  public String corpus;

  private List<String> texts;
  private Tokenizer stream;

  /** Steadier than the clock on a busy machine. It leaves out the collector's threads. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Counters {
    public long cpuNanoseconds;
  }

  static Tokenizer create(String name) {
    if ("nori".equals(name)) {
      return new KoreanTokenizer();
    }
    Dictionary dictionary =
        Dictionary.builtIn()
            .withCacheSize(name.endsWith("no cache") ? 0 : Dictionary.DEFAULT_CACHE_SIZE);
    return new KstemTokenizer(
        dictionary, Options.DEFAULT.withMode(Options.Mode.parse(name.split(",")[0])));
  }

  /** Returns the number of characters in all terms. */
  static long read(Tokenizer tokens, List<String> lines) throws IOException {
    CharTermAttribute term = tokens.getAttribute(CharTermAttribute.class);
    long characters = 0;
    for (String line : lines) {
      tokens.setReader(new StringReader(line));
      tokens.reset();
      while (tokens.incrementToken()) {
        characters += term.length();
      }
      tokens.end();
      tokens.close();
    }
    return characters;
  }

  @Setup(Level.Trial)
  public void load() throws IOException {
    texts = Files.readAllLines(Path.of(corpus));
  }

  @Setup(Level.Iteration)
  public void start() {
    stream = create(tokenizer);
  }

  @Benchmark
  public long pass(Counters counters) throws IOException {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    long characters = read(stream, texts);
    counters.cpuNanoseconds = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
    return characters;
  }
}
