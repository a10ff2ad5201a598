import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.ko.KoreanAnalyzer;
import org.apache.lucene.analysis.ko.KoreanPartOfSpeechStopFilter;
import org.apache.lucene.analysis.ko.KoreanTokenizer.DecompoundMode;
import org.apache.lucene.analysis.ko.tokenattributes.PartOfSpeechAttribute;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/**
 * Takes a mode for compounds. Reads a line of stop words, as form/TAG, then texts, one a line.
 * Prints the seconds that analysing them took, then each one's terms.
 */
public class NoriTerms {
  static List<String> terms(Analyzer analyzer, String text, Set<String> stopped) throws IOException {
    List<String> terms = new ArrayList<>();
    try (TokenStream tokens = analyzer.tokenStream("", text)) {
      CharTermAttribute current = tokens.getAttribute(CharTermAttribute.class);
      PartOfSpeechAttribute tags = tokens.getAttribute(PartOfSpeechAttribute.class);
      for (tokens.reset(); tokens.incrementToken(); ) {
        if (stopped.isEmpty() || !stopped.contains(current + "/" + tags.getLeftPOS())) {
          terms.add(current.toString());
        }
      }
      tokens.end();
    }
    return terms;
  }

  public static void main(String[] arguments) throws IOException {
    List<String> input = List.of(new String(System.in.readAllBytes(), UTF_8).split("\n", -1));
    Set<String> stopped = input.get(0).isEmpty() ? Set.of() : Set.of(input.get(0).split(" "));
    DecompoundMode mode = DecompoundMode.valueOf(arguments[0]);
    Analyzer analyzer =
        new KoreanAnalyzer(null, mode, KoreanPartOfSpeechStopFilter.DEFAULT_STOP_TAGS, false);
    terms(analyzer, "학교에서", stopped);
    StringBuilder lines = new StringBuilder();
    long start = System.nanoTime();
    for (String text : input.subList(1, input.size())) {
      lines.append('\n').append(String.join(" ", terms(analyzer, text, stopped)));
    }
    new PrintStream(System.out, true, UTF_8).print((System.nanoTime() - start) / 1e9 + "" + lines);
  }
}
