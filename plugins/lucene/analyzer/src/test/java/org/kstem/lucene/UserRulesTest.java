package org.kstem.lucene;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.lucene.tests.util.LuceneTestCase;

public class UserRulesTest extends LuceneTestCase {
  private static final String RULES = "즈믈란시 즈믈 란시\r\n\r\n# 메모\r\n똠방각하 똠 방각하";

  public void testFilesAsPeopleSaveThem() throws IOException {
    assumeTrue("this cut-down Java has no CP949", Charset.isSupported("x-windows-949"));
    List<byte[]> files =
        List.of(
            RULES.getBytes(StandardCharsets.UTF_8),
            ("\uFEFF" + RULES).getBytes(StandardCharsets.UTF_8),
            ("\uFEFF" + RULES).getBytes(StandardCharsets.UTF_16LE),
            RULES.getBytes(StandardCharsets.UTF_16),
            Normalizer.normalize(RULES, Normalizer.Form.NFD).getBytes(StandardCharsets.UTF_8));
    for (byte[] file : files) {
      Dictionary dictionary = Dictionary.builtIn().withUserRules("rules.txt", file);
      assertEquals(List.of("즈믈", "란시", "똠", "방각하"), Analysis.terms(dictionary, "즈믈란시의 똠방각하를"));
    }
  }

  public void testCp949() throws IOException {
    assumeTrue("a trimmed runtime lacks this encoding", Charset.isSupported("x-windows-949"));
    Dictionary dictionary =
        Dictionary.builtIn().withUserRules("rules.txt", RULES.getBytes("x-windows-949"));
    assertEquals(List.of("즈믈", "란시", "똠", "방각하"), Analysis.terms(dictionary, "즈믈란시의 똠방각하를"));
  }

  public void testBadRulesAreRefusedByLine() {
    for (String rule :
        List.of("즈믈거리\tVV", "사과, 배, 포도", "[\"사과\"]", "사과,배", "가".repeat(101), "가\0나", "\"사과\"")) {
      DictionaryException refusal =
          expectThrows(
              DictionaryException.class,
              () -> Dictionary.builtIn().withUserRules("rules.txt", List.of("사과", rule)));
      assertTrue(refusal.getMessage(), refusal.getMessage().startsWith("rules.txt:2: "));
    }
  }

  public void testAStrayBadRowIsSkipped() throws IOException {
    List<String> rules = new ArrayList<>(Collections.nCopies(9, "즈믈란시,NNG,즈믈 란시,100,a note"));
    rules.add("사과,배");
    assertEquals(
        List.of("즈믈", "란시"), Analysis.terms(Dictionary.builtIn().withUserRules(rules), "즈믈란시"));
  }

  public void testStopWordsPartedBySpaces() throws IOException {
    Dictionary dictionary = Dictionary.builtIn().withStopWords(List.of("\"", "＃", "학교 경우 영화"));
    assertEquals(List.of("검색"), Analysis.terms(dictionary, "영화의 경우 검색"));
  }

  public void testBadSynonymsAreRefusedByLine() {
    for (String rule : List.of("a => b => c", "a =>", "a, !!")) {
      DictionaryException refusal =
          expectThrows(
              DictionaryException.class,
              () ->
                  Dictionary.builtIn()
                      .withSynonyms("s.txt", List.of("a, b", rule), Options.DEFAULT));
      assertTrue(refusal.getMessage(), refusal.getMessage().startsWith("s.txt:2: "));
    }
  }

  public void testRulesLeaveTheirBaseAlone() throws IOException {
    Dictionary first = Dictionary.builtIn().withUserRules(List.of("즈믈란시 즈믈 란시", "뷁뷁뷁 뷁 뷁뷁"));
    Dictionary second = first.withUserRules(List.of("즈믈란시 즈믈란 시"));
    assertEquals(List.of("즈믈란", "시", "뷁", "뷁뷁"), Analysis.terms(second, "즈믈란시 뷁뷁뷁"));
    assertEquals(List.of("즈믈", "란시"), Analysis.terms(first, "즈믈란시"));
  }
}
