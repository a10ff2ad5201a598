package org.kstem.lucene;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.CompiledFile;
import org.kstem.lucene.engine.TokenReader;
import org.kstem.lucene.user.LineReader;

/** {@code java -jar kstem.jar}: a line in, its terms out. It needs no Lucene. */
public final class Main {
  private static final String USAGE =
      """
      usage: java -jar kstem.jar [--mode terms|index|query] [--output terms|tokens]
               [--compounds parts|whole|both] [--predicates true|false] [--bigrams true|false]
               [--spellings true|false] [--conventions 1|2] [--positions terms|query]
               [--compiled FILE] [--user-dictionary FILE]
      Reads lines of UTF-8 and writes each one's terms, with spaces between. With --output tokens it writes
      term, start, end, position and kind, with spaces between those and tabs between tokens.
      """;
  private static final int FAILURE = 2;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments, System.in, new FileOutputStream(FileDescriptor.out), System.err));
  }

  static int run(String[] arguments, InputStream in, OutputStream out, PrintStream errors) {
    try (Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8))) {
      if (List.of(arguments).contains("--help") || List.of(arguments).contains("-h")) {
        writer.write(USAGE);
        return 0;
      }
      Map<String, String> given = parse(arguments);
      NamedSettings settings = new NamedSettings(given, Mode.TERMS);
      String output = Objects.toString(given.remove("output"), "terms");
      if (!List.of("terms", "tokens").contains(output)) {
        throw new IllegalArgumentException("output is terms or tokens, not '" + output + "'");
      }
      if (!given.isEmpty()) {
        throw new IllegalArgumentException(
            "there is no option --" + given.keySet().iterator().next() + "; see --help");
      }
      TokenReader tokens = settings.dictionary(Main::readFile).newReader(settings.options);
      convert(new LineReader("<stdin>", in), tokens, "tokens".equals(output), writer);
      return 0;
    } catch (IllegalArgumentException | IOException e) {
      errors.println("kstem: " + e.getMessage());
      return FAILURE;
    }
  }

  private static Map<String, String> parse(String[] arguments) {
    Map<String, String> given = new LinkedHashMap<>();
    int at = 0;
    while (at < arguments.length) {
      String[] option = arguments[at++].split("=", 2);
      if (!option[0].startsWith("--") || option.length == 1 && at == arguments.length) {
        throw new IllegalArgumentException(
            "expected an option and its value at '" + option[0] + "'; see --help");
      }
      String name =
          "--user-dictionary".equals(option[0]) ? "userDictionary" : option[0].substring(2);
      given.put(name, option.length == 1 ? arguments[at++] : option[1]);
    }
    return given;
  }

  private static byte[] readFile(String name) throws IOException {
    try (InputStream stream = new FileInputStream(name)) { // whose errors give the cause
      return stream.readNBytes(CompiledFile.LARGEST);
    }
  }

  private static void convert(LineReader lines, TokenReader tokens, boolean inFull, Writer out)
      throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      tokens.reset(new StringReader(line));
      for (boolean isFirst = true; tokens.advance(); isFirst = false) {
        if (!isFirst) {
          out.write(inFull ? '\t' : ' ');
        }
        out.write(tokens.termChars(), tokens.termOffset(), tokens.termLength());
        if (inFull) {
          out.write(
              " "
                  + tokens.start()
                  + " "
                  + tokens.end()
                  + " "
                  + tokens.position()
                  + " "
                  + tokens.kind().label());
        }
      }
      out.write('\n');
      if (!lines.isReady()) { // someone may be waiting for the answer
        out.flush();
      }
    }
  }
}
