package org.kstem.lucene.completion;

import java.io.IOException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenFilterFactory;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.tests.analysis.BaseTokenStreamTestCase;
import org.apache.lucene.tests.analysis.MockTokenizer;
import org.kstem.lucene.Dictionary;

public class CompletionTest extends BaseTokenStreamTestCase {
  private static final List<String> NAMES = List.of("kstemJamo", "kstemInitials", "kstemKeyboard");

  private final Keyboard keyboard = new Keyboard(Dictionary.builtIn());

  private static Analyzer analyzer(String name) {
    TokenFilterFactory factory = TokenFilterFactory.forName(name, new HashMap<>());
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        Tokenizer words = new MockTokenizer(MockTokenizer.WHITESPACE, false);
        return new TokenStreamComponents(words, factory.create(words));
      }
    };
  }

  public void testJamo() throws IOException {
    try (Analyzer jamo = analyzer("kstemJamo")) {
      assertAnalyzesTo(jamo, "닭 과자 S24 ㄳ", new String[] {"ㄷㅏㄹㄱ", "ㄱㅗㅏㅈㅏ", "S24", "ㄱㅅ"});
    }
  }

  public void testInitials() throws IOException {
    try (Analyzer initials = analyzer("kstemInitials")) {
      assertAnalyzesTo(initials, "삼성TV 까치 ㅄ", new String[] {"ㅅㅅTV", "ㄲㅊ", "ㅂㅅ"});
    }
  }

  public void testTheOtherModeIsStacked() throws IOException {
    try (Analyzer modes = analyzer("kstemKeyboard")) {
      assertAnalyzesTo(
          modes,
          "tkatjd 24 ㅑㅔㅙㅜㄷ",
          new String[] {"tkatjd", "삼성", "24", "ㅑㅔㅙㅜㄷ", "iphone"},
          new int[] {0, 0, 7, 10, 10},
          new int[] {6, 6, 9, 15, 15},
          new int[] {1, 0, 1, 1, 0});
    }
  }

  public void testCapitals() {
    assertEquals(List.of("까치", "가치"), keyboard.inOtherMode("Rkcl"));
    assertEquals(List.of("삼성"), keyboard.inOtherMode("TKATJD"));
  }

  public void testAFinalGoesToTheNextVowel() {
    assertEquals(List.of("달걀"), keyboard.inOtherMode("ekfrif"));
    assertEquals(List.of("닭고기"), keyboard.inOtherMode("ekfrrhrl"));
  }

  public void testWhatIsShownOnTheWayIsAPrefix() {
    for (String shown : List.of("ㄷ", "도", "돗", "도서", "도석", "도서고", "도서과")) {
      assertTrue(shown, keyboard.keystrokes("도서관").startsWith(keyboard.keystrokes(shown)));
    }
  }

  public void testNormalFormsChangeNothing() {
    for (Normalizer.Form form : Normalizer.Form.values()) {
      assertEquals("ㅅㅅㄷ", keyboard.initials(Normalizer.normalize("ㅅㅅ닭", form)));
      assertEquals("ㄷㅏㄹㄱㅂㅅ", keyboard.keystrokes(Normalizer.normalize("닭ㅄ", form)));
    }
  }

  public void testEverySyllableIsComposedFromItsKeystrokes() {
    for (char syllable = '가'; syllable <= '힣'; syllable++) {
      // The key of a vowel after a space makes it a text with Latin in it.
      String typed = keyboard.keystrokes(String.valueOf(syllable)) + " k";
      assertEquals(syllable + " ㅏ", keyboard.inOtherMode(typed).get(0));
    }
  }

  public void testRandomData() throws IOException {
    for (String name : NAMES) {
      try (Analyzer analyzer = analyzer(name)) {
        checkRandomData(random(), analyzer, 200);
      }
    }
  }

  public void testUnknownArgumentsAreRefused() {
    for (String name : NAMES) {
      Map<String, String> arguments = new HashMap<>(Map.of("layout", "three-set"));
      Exception fault =
          expectThrows(
              IllegalArgumentException.class, () -> TokenFilterFactory.forName(name, arguments));
      assertTrue(fault.getMessage().contains("layout"));
    }
  }
}
