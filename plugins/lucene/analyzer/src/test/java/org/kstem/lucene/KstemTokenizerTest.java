package org.kstem.lucene;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.TokenizerFactory;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.tests.analysis.BaseTokenStreamTestCase;
import org.apache.lucene.tests.analysis.MockCharFilter;
import org.apache.lucene.util.ClasspathResourceLoader;
import org.apache.lucene.util.QueryBuilder;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.Options.Mode;

public class KstemTokenizerTest extends BaseTokenStreamTestCase {
  private static final Options TERMS = Options.DEFAULT.withMode(Mode.TERMS);
  private static final List<String> RULES = List.of("가나다라 가나 다라", "헬로키티짱 헬로키티", "c++", "a b");

  private static Analyzer analyzer(Options options) {
    return new KstemAnalyzer(Dictionary.builtIn().withUserRules(RULES), options);
  }

  public void testRandomData() throws IOException {
    for (Mode mode : Mode.values()) {
      Options plain = Options.DEFAULT.withMode(mode);
      for (Options options :
          List.of(
              plain,
              plain.withCompounds(Compounds.BOTH).withBigrams(true),
              plain.withConventions(1))) {
        // What is stacked keeps its own offsets, for highlights, and not those of its position.
        boolean isGraph = mode != Mode.INDEX && !options.bigrams();
        try (Analyzer analyzer = analyzer(options)) {
          checkRandomData(random(), analyzer, 200, 40, false, isGraph);
          checkRandomData(random(), analyzer, 2, 12_000, false, isGraph);
          for (int n = 0; n < 100; n++) {
            checkAnalysisConsistency(random(), analyzer, n % 2 == 0, randomKorean(), isGraph);
          }
        }
      }
    }
  }

  private static String randomKorean() {
    String pool = "가나다라학교정보검색은는을를이에서한했들었있없삼만원년 1 2.,-a)漢字";
    StringBuilder text = new StringBuilder();
    random().ints(30, 0, pool.length()).forEach(n -> text.append(pool.charAt(n)));
    return text.toString();
  }

  public void testCompoundCoversItsParts() throws IOException {
    try (Analyzer analyzer = analyzer(TERMS.withCompounds(Compounds.BOTH))) {
      assertAnalyzesTo(
          analyzer,
          "가나다라를 학교에서",
          new String[] {"가나", "가나다라", "다라", "학교"},
          new int[] {0, 0, 2, 6},
          new int[] {2, 4, 4, 8},
          new String[] {"noun", "compound", "noun", "noun"},
          new int[] {1, 0, 1, 1},
          new int[] {1, 2, 1, 1},
          false);
    }
  }

  public void testOffsetsAreCorrected() throws IOException {
    Reader doubled = new MockCharFilter(new StringReader("a 연구를"), 'a' % 10);
    assertEquals(
        List.of("aa 0 1 0 foreign", "연구 2 4 1 noun"),
        Analysis.tokens(Dictionary.builtIn(), TERMS, doubled).subList(0, 2));
  }

  public void testOnlyTheIndexStacks() throws IOException {
    String text = "그는 도서관에서 재미있는 스마트 폰 iPhone 15를 3만 원에 샀다";
    for (Mode mode : List.of(Mode.TERMS, Mode.QUERY)) {
      List<String> tokens = Analysis.tokens(Dictionary.builtIn(), TERMS.withMode(mode), text);
      for (int n = 0; n < tokens.size(); n++) {
        assertEquals(Integer.toString(n), tokens.get(n).split(" ")[3]);
      }
    }
  }

  public void testIndexFindsPhrasesAndIsNormedByItsTerms() throws IOException {
    String text = "그는 학교에서 재미있는 스마트 폰을 3만 원에 샀다";
    try (Directory directory = new ByteBuffersDirectory();
        Analyzer index = analyzer(Options.DEFAULT);
        Analyzer terms = analyzer(TERMS);
        IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig(index))) {
      for (String value :
          List.of(text, "x".repeat(100_000))) { // the second is past Lucene's longest term
        Document document = new Document();
        document.add(new TextField("body", value, Field.Store.NO));
        writer.addDocument(document);
      }
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        IndexSearcher searcher = new IndexSearcher(reader);
        assertEquals(
            1, searcher.count(new QueryBuilder(terms).createPhraseQuery("body", "학교가 재미있다")));
        assertEquals(
            0, searcher.count(new QueryBuilder(terms).createPhraseQuery("body", "재미있는 학교")));
        NumericDocValues norms = reader.leaves().get(0).reader().getNormValues("body");
        assertTrue(norms.advanceExact(0));
        assertEquals(Analysis.terms(Dictionary.builtIn(), text).size(), norms.longValue());
      }
    }
  }

  public void testEndlessTextsAreReadAWindowAtATime() throws IOException {
    for (String piece : List.of("학교에서 ", "학교", "a 1 ", "x", "가,", "1.", "\uD840\uDC00")) {
      int[] read = {0};
      Reader endless =
          new Reader() {
            @Override
            public int read(char[] buffer, int offset, int length) {
              buffer[offset] = piece.charAt(read[0]++ % piece.length());
              return 1;
            }

            @Override
            public void close() {
              read[0] = 0;
            }
          };
      try (Tokenizer tokenizer = new KstemTokenizer(Dictionary.builtIn(), Options.DEFAULT)) {
        OffsetAttribute offsets = tokenizer.getAttribute(OffsetAttribute.class);
        tokenizer.setReader(endless);
        tokenizer.reset();
        while (read[0] < 100_000) {
          assertTrue(tokenizer.incrementToken());
          assertTrue(piece, read[0] - offsets.startOffset() < 10_000);
        }
      }
    }
  }

  public void testThreadsShareASmallCache() throws Exception {
    Dictionary uncached = Dictionary.builtIn().withCacheSize(0);
    Dictionary shared = Dictionary.builtIn().withCacheSize(16);
    String text = String.join(" ", IntStream.range(0, 300).mapToObj(n -> randomKorean()).toList());
    List<List<String>> expected = new ArrayList<>();
    for (Mode mode : Mode.values()) {
      expected.add(Analysis.tokens(uncached, TERMS.withMode(mode), text));
    }
    List<Boolean> agreed = Collections.synchronizedList(new ArrayList<>());
    List<Thread> threads = new ArrayList<>();
    for (int n = 0; n < 6; n++) {
      Mode mode = Mode.values()[n % expected.size()];
      threads.add(
          new Thread(
              () -> {
                try {
                  agreed.add(
                      expected
                          .get(mode.ordinal())
                          .equals(Analysis.tokens(shared, TERMS.withMode(mode), text)));
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              }));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    assertEquals(Collections.nCopies(threads.size(), true), agreed);
  }

  public void testPrefixTermsAreNormalised() {
    try (Analyzer analyzer = new KstemAnalyzer()) {
      assertEquals(
          "iphone한", analyzer.normalize("body", "ｉPhone\u1112\u1161\u11ab").utf8ToString());
    }
  }

  public void testServiceLoaderFindsTheFactory() throws IOException {
    Map<String, String> arguments =
        new HashMap<>(Map.of("mode", "query", "userDictionary", "rules.txt"));
    KstemTokenizerFactory factory =
        (KstemTokenizerFactory) TokenizerFactory.forName("kstemKorean", arguments);
    factory.inform(new ClasspathResourceLoader(getClass()));
    Tokenizer tokenizer = factory.create();
    tokenizer.setReader(new StringReader("즈믈란시에서"));
    assertTokenStreamContents(tokenizer, new String[] {"즈믈", "란시"});
  }

  public void testFactoryRefusesABadSettingByName() {
    for (String name : List.of("mode", "compounds", "bigrams", "conventions", "unheardOf")) {
      Map<String, String> arguments = new HashMap<>(Map.of(name, "7"));
      assertTrue(
          expectThrows(IllegalArgumentException.class, () -> new KstemTokenizerFactory(arguments))
              .getMessage()
              .contains(name));
    }
  }
}
