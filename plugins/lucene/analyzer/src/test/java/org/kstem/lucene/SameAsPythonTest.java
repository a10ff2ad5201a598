package org.kstem.lucene;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.lucene.tests.analysis.MockReaderWrapper;
import org.apache.lucene.tests.util.LuceneTestCase;
import org.kstem.lucene.Options.Mode;

/** The fixtures come from tools/java_fixtures.py. */
public class SameAsPythonTest extends LuceneTestCase {
  private final Map<JsonObject, Dictionary> dictionaries = new HashMap<>();

  public void testVectors() throws IOException {
    check("vectors.jsonl");
  }

  public void testEachReleasesVectorsOnItsOwnFile() throws IOException {
    check("released.jsonl");
  }

  public void testLongTextsAndUserRules() throws IOException {
    check("generated.jsonl");
  }

  private void check(String file) throws IOException {
    List<String> lines = Files.readAllLines(Analysis.fixture(file));
    assertTrue(lines.size() > 100);
    for (String line : lines) {
      JsonObject vector = JsonParser.parseString(line).getAsJsonObject();
      JsonObject given = vector.getAsJsonObject("options");
      String text = vector.get("text").getAsString();
      for (Mode mode : Mode.values()) {
        JsonArray expected = vector.getAsJsonArray(mode.name().toLowerCase(Locale.ROOT));
        Reader trickle = new MockReaderWrapper(new Random(0), new StringReader(text));
        List<String> found =
            Analysis.tokens(dictionary(given), options(given).withMode(mode), trickle);
        assertSame(mode + " " + given, text, inUtf16(expected, text), found);
      }
    }
  }

  private static void assertSame(
      String how, String text, List<String> expected, List<String> found) {
    int at = Arrays.mismatch(expected.toArray(), found.toArray());
    if (at >= 0) {
      int from = Math.max(at - 3, 0);
      assertEquals(
          how + " " + (text.length() < 500 ? text : "a long text"),
          expected.subList(from, Math.min(at + 4, expected.size())),
          found.subList(from, Math.min(at + 4, found.size())));
    }
  }

  private static List<String> inUtf16(JsonArray tokens, String text) {
    int[] offsets =
        IntStream.rangeClosed(0, text.length())
            .filter(
                at ->
                    at == 0
                        || at == text.length()
                        || !Character.isSurrogatePair(text.charAt(at - 1), text.charAt(at)))
            .toArray();
    List<String> converted = new ArrayList<>();
    int start = 0;
    for (JsonElement element : tokens) {
      JsonArray token = element.getAsJsonArray();
      start = Math.max(start, offsets[token.get(1).getAsInt()]); // Lucene's never go backwards
      String span = start + " " + offsets[token.get(2).getAsInt()];
      converted.add(
          String.join(
              " ",
              token.get(0).getAsString(),
              span,
              token.get(3).getAsString(),
              token.get(4).getAsString()));
    }
    return converted;
  }

  private static Options options(JsonObject given) {
    Map<String, String> named = new HashMap<>();
    given
        .asMap()
        .forEach(
            (name, value) -> named.put(name, value.isJsonPrimitive() ? value.getAsString() : ""));
    return new NamedSettings(named, Mode.TERMS).options;
  }

  private Dictionary dictionary(JsonObject given) throws IOException {
    if (!dictionaries.containsKey(given)) {
      Dictionary base =
          given.has("compiled")
              ? Dictionary.open(Analysis.fixture(given.get("compiled").getAsString()))
              : Dictionary.builtIn();
      dictionaries.put(
          given,
          base.withUserRules(strings(given, "user_words"))
              .withStopWords(strings(given, "stop_words"))
              .withSynonyms("synonyms", strings(given, "synonyms"), options(given)));
    }
    return dictionaries.get(given);
  }

  private static List<String> strings(JsonObject given, String name) {
    return given.has(name)
        ? given.getAsJsonArray(name).asList().stream().map(JsonElement::getAsString).toList()
        : List.of();
  }
}
